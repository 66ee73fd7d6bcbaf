/**
 * The generator: a command line when run, and {@linkcode generate} when imported.
 *
 * ```sh
 * deno run -A @talaria/kit/gen --help
 * ```
 *
 * @module
 */

import { main } from "./codegen/cli/main.ts";

export type { ProjectOptions } from "./codegen/project/config_file.ts";
export {
  type Diagnostic,
  InputError,
  type Place,
  type Problem,
} from "./codegen/base/diagnostics.ts";
export { generate } from "./codegen/api/generate.ts";
export type { GenerateOptions, GenerateResult } from "./codegen/run/result.ts";

if (import.meta.main) await main(Deno.args);
