import type { CommandStyle } from "./commands/command.ts";

/** A class of messages. It may be abstract. */
export type MessageClass<T extends object = object> = abstract new (
  ...args: never[]
) => T;

/** Turns another package's copy of a message into the receiver's own class. */
export interface MessageMapper {
  /** Returns an instance of `type`, or throws where the shape does not fit. */
  map<T extends object>(
    message: object,
    type: abstract new (...args: never[]) => T,
  ): T;
}

/** The class's own `messageName`. An inherited one would name its base. */
export function messageNameOf(type: MessageClass): string | undefined {
  if (!Object.hasOwn(type, "messageName")) return undefined;
  const { messageName } = type as { messageName?: unknown };
  return typeof messageName === "string" ? messageName : undefined;
}

/** The name that errors and telemetry use. */
export function nameOf(type: MessageClass): string {
  return messageNameOf(type) ?? (type.name || "(anonymous class)");
}

/** The style of a command class, or nothing for any other class. */
export function styleOf(type: MessageClass): CommandStyle | undefined {
  return (type as { commandStyle?: CommandStyle }).commandStyle;
}

/** The class of a message, whatever its own `constructor` field holds. */
export function classOf(message: object): MessageClass {
  const type = Object.getPrototypeOf(message)?.constructor;
  return typeof type === "function" ? type : Object;
}

/** A class and its base classes, always ending with `Object`. */
export function lineageOf(type: MessageClass): MessageClass[] {
  const lineage = new Set([type]);
  for (let at = type.prototype; at; at = Object.getPrototypeOf(at)) {
    lineage.add(classOf(at));
  }
  return [...lineage];
}
