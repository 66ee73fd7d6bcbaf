// Stand-ins for the bus, as programs write them by hand. They know a handler
// only by its `{ signal }`, and a listener only as a function.

import {
  type AnyCommand,
  type Bus,
  Command,
  type Handler,
  type MessageBus,
  type MessageClass,
  type Registration,
} from "@talaria/kit";

declare const real: MessageBus;
declare const added: Registration;
declare const signal: AbortSignal;
declare function keep<C extends AnyCommand>(handler: Handler<C>): void;
declare function hear<E>(listener: (event: E) => unknown): void;
const handlers = new Map<unknown, Handler<AnyCommand>>();
const listeners: ((event: never) => unknown)[] = [];

export const literal: Pick<Bus, "handle" | "on"> = {
  handle(type, handler) {
    const command = new (type as unknown as new () => never)();
    if (typeof handler === "function") handler(command, { signal });
    else handler.execute(command, { signal });
    const run = typeof handler === "function" ? handler : handler.execute;
    run(command, { signal });
    keep(handler);
    handlers.set(type, handler as Handler<AnyCommand>);
    return real.handle(type, handler);
  },
  on(type, listener, options) {
    listeners.push(listener);
    hear(listener);
    listener.call(undefined, {} as never);
    const wrapped = (event: object) => event instanceof type && listener(event);
    real.on(Object, wrapped);
    return real.on(type, listener, options);
  },
};

export const partial: Partial<MessageBus> = {
  handle: (_, handler) => (keep(handler), added),
  on: (_, listener) => (listeners.push(listener), added),
};

export class Fake implements Pick<Bus, "handle" | "on"> {
  handle<C extends AnyCommand>(_: MessageClass<C>, __: Handler<C>) {
    return added;
  }
  on = <E extends object>(_: MessageClass<E>, __: (event: E) => void) => added;
}

export const annotated: Pick<Bus, "handle" | "on"> = {
  handle: <C extends AnyCommand>(type: MessageClass<C>, handler: Handler<C>) =>
    real.handle<C>(type, handler),
  on: <E extends object>(type: MessageClass<E>, listener: (_: E) => unknown) =>
    real.on<E>(type, listener),
};

export function spy(
  ...[handling, listening]: [Parameters<Bus["handle"]>, Parameters<Bus["on"]>]
) {
  keep(handling[1]);
  listening[1]({});
  real.handle(...handling);
  real.on(...listening);
}

// The listener tells the event's type where the class does not.
class Ping extends Command {}
real.on(JSON.parse(""), (event: { id: string }) => event.id);
real.handle(Ping, () => {});
