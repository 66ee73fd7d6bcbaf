import type { GeneratorResult } from "../run/generator.ts";

/** Generates factories.ts. */
export function generateFactories(): GeneratorResult {
  return {};
}
