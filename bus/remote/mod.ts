/**
 * Bridges a bus to a `Worker`, or over a `MessagePort`.
 *
 * @module
 */

export type * from "./bridge.ts";
export * from "./errors.ts";
export * from "./listing.ts";
export { bridgePort } from "./port/bridge_port.ts";
export type { BridgePort } from "./port/port_transport.ts";
