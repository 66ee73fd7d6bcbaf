/**
 * Build steps to call from your own scripts.
 *
 * @module
 */

export type { FoundFolder } from "../assembly/constants/folders.ts";
export type { ProjectOptions } from "../project/config_file.ts";
export {
  type Diagnostic,
  InputError,
  type Place,
  type Problem,
} from "../base/diagnostics.ts";
export { findFolders, type FindFoldersOptions } from "../tasks/find_folders.ts";
export * from "../tasks/write_code_fragment.ts";
export type * from "../tasks/pack/types.ts";
export { pack } from "./pack.ts";
export { jsonPeek } from "../tasks/json/json_peek.ts";
export * from "../tasks/json/json_poke.ts";
export type { JsonMatch, JsonSource, JsonValue } from "../tasks/json/types.ts";
export type * from "../tasks/markdown/options.ts";
export * from "../tasks/markdown/package_readme.ts";
export * from "../tasks/markdown/resolve_includes.ts";
