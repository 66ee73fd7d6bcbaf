/**
 * The command base classes and the handler and bus interfaces, for packages
 * that only declare or handle messages. It imports no package.
 *
 * @module
 */

export * from "./command.ts";
export type * from "./contracts.ts";
export type * from "./bus.ts";
