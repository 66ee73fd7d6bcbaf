export type { IncludeSourceOptions, RemoteIncludeOptions } from "./options.ts";
export {
  packageReadme,
  type PackageReadmeOptions,
  type PackageReadmeResult,
  type ReadmeSectionRule,
  type ReadmeWordRule,
} from "./package_readme.ts";
export {
  type ResolvedFile,
  resolveIncludes,
  type ResolveIncludesOptions,
  type ResolveIncludesResult,
} from "./resolve_includes.ts";
