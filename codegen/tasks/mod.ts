/**
 * Build steps to call from your own scripts.
 *
 * @module
 */

export type { FoundFolder } from "../assembly/constants/folders.ts";
export type { ProjectOptions } from "../config/config_file.ts";
export {
  type Diagnostic,
  InputError,
  type Place,
  type Problem,
} from "../diagnostics.ts";
export { findFolders, type FindFoldersOptions } from "./find_folders.ts";
export {
  type AttributeArgument,
  type AttributeSpec,
  type CodeFragmentResult,
  writeCodeFragment,
} from "./write_code_fragment.ts";
export * from "./json/mod.ts";
export * from "./markdown/mod.ts";
export * from "./pack/mod.ts";
