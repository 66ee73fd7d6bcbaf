import semver from "semver";
import { join } from "@std/path";
import { type Diagnostics, startOf } from "../../base/diagnostics.ts";
import { isSimpleRange, type Requirement } from "./dependencies.ts";
import type { PackSettings } from "./settings.ts";
import type { Owner, Workspace } from "./workspace.ts";

/** The packages that a package leaves to its users, or can do without. */
export interface Peers {
  readonly peerDependencies: Readonly<Record<string, string>>;
  readonly peerDependenciesMeta: Readonly<Record<string, unknown>>;
  readonly optionalDependencies: Readonly<Record<string, string>>;
}

/**
 * The member's peers, and those of the packages inside it that the code imports
 * and the member does not bring itself.
 */
export function peersOf(
  { packageJson: { fields } }: PackSettings,
  [member, ...inside]: readonly Owner[],
  requirements: readonly Requirement[],
  workspace: Workspace,
  diagnostics: Diagnostics,
): Peers {
  const inUse = new Map(requirements.map(({ alias, range }) => [alias, range]));
  const brought = {
    ...Object(member.values.imports),
    ...Object(member.values.dependencies),
  };
  const inherited = (key: string) =>
    inside.flatMap(({ values }) => Object.entries(Object(values[key])))
      .filter(([name]) => inUse.has(name) && !Object.hasOwn(brought, name));
  const entries = (key: string) =>
    [...inherited(key), ...Object.entries(Object(fields[key]))]
      .filter(([name]) => !inside.some((owner) => owner.name === name));
  /** A range that a registry takes, for one that only a workspace understands. */
  function publicRange(name: string, range: string): string {
    const [, protocol, rest] = /^(workspace|catalog):(.*)/.exec(range) ?? [];
    if (protocol === undefined) return range;
    const used = inUse.get(name) ?? "*";
    if (protocol === "workspace") {
      return /\d/.test(rest) && semver.validRange(rest) ? rest : used;
    }
    const listed = catalogOf(workspace, rest)[name];
    if (typeof listed === "string") return listed;
    diagnostics.warn(startOf(join(member.folder, "package.json")), {
      code: "pack-range-assumed",
      message:
        `No catalog in the workspace's deno.json or package.json has ${name}, so its range is ${used}`,
      hint: "Give the range in talaria.pack.packageJson.",
    });
    return used;
  }
  const ranges = (key: string) =>
    Object.fromEntries(
      entries(key).map((
        [name, range],
      ) => [name, publicRange(name, String(range))]),
    );
  return {
    peerDependencies: ranges("peerDependencies"),
    peerDependenciesMeta: Object.fromEntries(entries("peerDependenciesMeta")),
    optionalDependencies: ranges("optionalDependencies"),
  };
}

/**
 * JSR knows no peers, so there a peer is a dependency. It gets the part of the
 * peer's range that holds the version in use, where an import map can say that.
 */
export function withPeerRange(
  requirement: Requirement,
  peerRange: string | undefined,
): Requirement {
  const { resolved } = requirement;
  const range = peerRange?.split("||").map((each) => each.trim())
    .find((each) =>
      each !== "*" && isSimpleRange(each) && semver.satisfies(resolved, each)
    );
  return range ? { ...requirement, range } : requirement;
}

/** The ranges of the peers that the member does not list as dependencies too. */
export function onlyPeers(
  { peerDependencies }: Peers,
  { values }: Owner,
): Map<string, string> {
  const isBoth = (name: string) =>
    [values.dependencies, values.peerDependencies]
      .every((names) => Object.hasOwn(Object(names), name));
  return new Map(
    Object.entries(peerDependencies).filter(([name]) => !isBoth(name)),
  );
}

function catalogOf(
  workspace: Workspace,
  name: string,
): Record<string, unknown> {
  const holders = workspace.ownersOf(workspace.chain[0].folder)
    .flatMap(({ values }) => [values, Object(values.workspaces)]);
  return Object.assign(
    {},
    ...holders.map(({ catalog, catalogs }) =>
      name === "" || name === "default" ? catalog : catalogs?.[name]
    ),
  );
}
