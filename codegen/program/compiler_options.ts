import { join } from "@std/path";
import { resolveUserPath } from "../base/paths.ts";
import {
  type ConfigFile,
  type DenoConfigs,
  stringsIn,
} from "./deno_configs.ts";

// The options that change what a type means.
const HONOURED = [
  "exactOptionalPropertyTypes",
  "experimentalDecorators",
  "noImplicitAny",
  "noUncheckedIndexedAccess",
  "strict",
  "strictBindCallApply",
  "strictFunctionTypes",
];

const FIXED = {
  target: "esnext",
  module: "preserve",
  moduleResolution: "bundler",
  moduleDetection: "force",
  customConditions: ["deno", "node"],
  jsx: "preserve",
  allowImportingTsExtensions: true,
  allowJs: true,
  resolveJsonModule: true,
  noEmit: true,
  types: [],
  // The built-ins reach the checker another way.
  noLib: true,
  // Without it the checker erases the `null` and `undefined` that a user wrote.
  strictNullChecks: true,
  // Else the order of a union depends on what the checker was asked before.
  stableTypeOrdering: true,
};

/** How to set the compiler up for a project. */
export interface CompilerSetup {
  /** As a tsconfig.json would write them. */
  readonly compilerOptions: object;
  /** TypeScript's own libs, by the names that `lib` takes. */
  readonly libs: string[];
  /** What `compilerOptions.types` names: absolute paths or specifiers. */
  readonly globalModules: string[];
  readonly usesDenoTypes: boolean;
}

/** Merges the user's `compilerOptions`, a member's over its workspace's. */
export function readCompilerOptions(configs: DenoConfigs): CompilerSetup {
  const options: Record<string, boolean> = { strict: true };
  const globalModules: string[] = [];
  let libs = ["deno.window"];
  for (const config of configs.chain) {
    const written = writtenOptions(config, configs);
    for (const name of HONOURED) {
      const value = written[name];
      if (typeof value === "boolean") options[name] = value;
    }
    if (written.lib) libs = stringsIn(written.lib);
    for (const name of stringsIn(written.types)) {
      globalModules.push(
        name.startsWith(".")
          ? resolveUserPath(config.folder, name)
          : name === "node"
          ? "npm:@types/node"
          : name,
      );
    }
  }
  const standard = libs.filter((name) => !name.startsWith("deno."));
  return {
    compilerOptions: { ...options, ...FIXED },
    libs: ["esnext", ...standard],
    globalModules,
    usesDenoTypes: standard.length < libs.length,
  };
}

function writtenOptions(
  { folder, values }: ConfigFile,
  configs: DenoConfigs,
): Record<string, unknown> {
  return Object(
    values.compilerOptions ??
      configs.read(join(folder, "tsconfig.json"))?.values.compilerOptions,
  );
}
