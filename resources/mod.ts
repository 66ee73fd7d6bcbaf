/**
 * What generated code calls at run time. It imports no package.
 *
 * @module
 */

export * from "./embedded/mod.ts";
export * from "./shapes/mod.ts";
export * from "./strings/mod.ts";
