import semver from "semver";
import type { Requirement } from "./dependencies.ts";
import { publicRange } from "./package_json.ts";
import type { PackSettings } from "./settings.ts";
import type { Owner } from "./workspace.ts";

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
  const ranges = (key: string) =>
    Object.fromEntries(
      entries(key).map((
        [name, range],
      ) => [name, publicRange(String(range), inUse.get(name))]),
    );
  return {
    peerDependencies: ranges("peerDependencies"),
    peerDependenciesMeta: Object.fromEntries(entries("peerDependenciesMeta")),
    optionalDependencies: ranges("optionalDependencies"),
  };
}

/** A peer's import asks for the peer's range, not for the version used in development. */
export function withPeerRange(
  requirement: Requirement,
  { peerDependencies }: Peers,
): Requirement {
  const range = semver.validRange(peerDependencies[requirement.alias]) &&
    peerDependencies[requirement.alias];
  return range && !requirement.link ? { ...requirement, range } : requirement;
}
