import type { FactoryParts } from "./factory.ts";

export type Modes = Pick<FactoryParts, "coerce" | "encode" | "jsonSchema">;

/** The modes of every factory that was made without them. */
export const suppliedModes: Modes = {};

/** For a part of the kit that needs a mode of the factories that it is handed. */
export function supplyModes(modes: Modes): void {
  Object.assign(suppliedModes, modes);
}
