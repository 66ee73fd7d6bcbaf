import type { Registration } from "../bus_interface.ts";
import type { MessageClass } from "../class_identity.ts";

/** What a bus was sent, from `record()` until this is disposed. */
export interface Recording extends Registration {
  /** The commands and events, in the order of sending. */
  readonly all: readonly object[];
  /** Those of a class, and of the classes derived from it. */
  of<M extends object>(type: MessageClass<M>): M[];
}
