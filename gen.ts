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

export type { ProjectOptions } from "./codegen/config/config_file.ts";
export {
  type Diagnostic,
  InputError,
  type Place,
  type Problem,
} from "./codegen/diagnostics.ts";
export {
  generate,
  type GenerateOptions,
  type GenerateResult,
} from "./codegen/run/generate.ts";

if (import.meta.main) await main(Deno.args);
