// The deno.json of the staged folder.

import type { Place } from "../../base/diagnostics.ts";
import { startOf } from "../../base/diagnostics.ts";
import { resolveUserPath } from "../../base/paths.ts";
import { stringsIn } from "./assets.ts";
import { type Dependency, toSpecifier } from "./dependencies.ts";
import type { PackSettings } from "./settings.ts";
import type { Owner, Workspace } from "./workspace.ts";

/** A deno.json. Its `links` are absolute until it is written. */
export interface StagedConfig {
  readonly exports: Readonly<Record<string, string>>;
  readonly links?: readonly string[];
  readonly publish: { readonly exclude: readonly string[] };
  readonly [key: string]: unknown;
}

/** What the config rests on. */
export interface ConfigFacts {
  readonly settings: PackSettings;
  readonly workspace: Workspace;
  /** The member, and then the packages inside it. */
  readonly owners: readonly Owner[];
  readonly dependencies: readonly Dependency[];
  /** The staged paths of files that only the type check needs. */
  readonly checkOnly: readonly string[];
  /** The JSX sources of the first module that has any. */
  readonly jsx: Readonly<Record<string, string>>;
}

const INHERITED_KEYS = ["license", "unstable", "minimumDependencyAge"];

/** The files that these packages' `compilerOptions.types` name. */
export function globalTypeFiles(
  workspace: Workspace,
  owners: readonly Owner[],
): { path: string; place: Place }[] {
  return [workspace.chain[0], ...owners].flatMap(({ folder, values }) =>
    stringsIn(Object(values.compilerOptions).types).filter(isPath).map((
      type,
    ) => ({ path: resolveUserPath(folder, type), place: startOf(folder) }))
  );
}

/** The config under which the staged folder stands alone. */
export function stagedConfig(facts: ConfigFacts): StagedConfig {
  const { settings, workspace, dependencies, checkOnly } = facts;
  const [root] = workspace.chain;
  const { values } = workspace.member;
  const { options, imports } = compilerOptions(facts);
  const members = dependencies.flatMap(({ link }) => link ?? []);
  // A published member may itself need what the workspace links.
  const linked = stringsIn(root.values.links).map((path) =>
    resolveUserPath(root.folder, path)
  );
  return {
    name: settings.name,
    version: settings.version,
    description: values.description,
    ...Object.fromEntries(
      INHERITED_KEYS.map((key) => [key, values[key] ?? root.values[key]]),
    ),
    exports: Object.fromEntries(Array.from(
      settings.exports,
      ([name, { path }]) => [name, `./${workspace.stagedPath(path)}`],
    )),
    imports: {
      ...imports,
      ...Object.fromEntries(
        dependencies.map((each) => [each.alias, toSpecifier(each)]),
      ),
    },
    compilerOptions: options,
    // Its own workspace, since it lies inside one that does not list it.
    workspace: [],
    links: members.length > 0
      ? [...new Set([...members, ...linked])]
      : undefined,
    // A link brings its whole workspace, and Deno links npm packages in no other way.
    nodeModulesDir: members.length > 0 && workspace.hasNpmPackages
      ? "auto"
      : undefined,
    // `!.` overrules every .gitignore above the folder.
    publish: { exclude: ["!.", "deno.lock", ...checkOnly] },
  };
}

/** The member's options, with what the packages inside it need besides. */
function compilerOptions(
  { workspace, owners, jsx }: ConfigFacts,
): { options: object; imports: Record<string, unknown> } {
  const optionsOf = ({ values }: Pick<Owner, "values">) =>
    Object(values.compilerOptions);
  const all = owners.map((owner) => ({
    ...optionsOf(workspace.chain[0]),
    ...optionsOf(owner),
  }));
  const { jsxImportSource: _, jsxImportSourceTypes: __, ...options } = all[0];
  // Each module has its pragmas, but Deno's type check goes by the config.
  Object.assign(options, jsx);
  options.jsx ??= all.find((each) => each.jsx)?.jsx;
  if (all.some(({ lib }) => lib)) {
    options.lib = [...new Set(all.flatMap(({ lib }) => lib ?? "deno.window"))];
  }

  const imports: Record<string, unknown> = {};
  const types = new Set(
    globalTypeFiles(workspace, owners).map(({ path }) =>
      `./${workspace.stagedPath(path)}`
    ),
  );
  for (const [index, owner] of owners.entries()) {
    for (const type of stringsIn(all[index].types)) {
      if (isPath(type)) continue;
      types.add(type);
      for (const [key, to] of Object.entries(workspace.importsOf(owner))) {
        const names = `${type}/`.startsWith(`${key}/`) ||
          key === `@types/${type}`;
        if (names) imports[key] = to;
      }
    }
  }
  options.types = types.size > 0 ? [...types] : undefined;
  return { options, imports };
}

function isPath(type: string): boolean {
  return type.startsWith(".");
}
