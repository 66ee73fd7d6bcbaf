import semver from "semver";
import {
  type Diagnostics,
  formatPlace,
  type Place,
} from "../../base/diagnostics.ts";
import { compareText } from "../../base/paths.ts";

/** A package that stays outside. */
export interface Dependency {
  /** Its name in the staged code and in the tarball. */
  readonly alias: string;
  /** Its name with its registry, such as `npm:rxjs`. */
  readonly address: string;
  readonly range: string;
  /** The version that the workspace uses now. */
  readonly resolved?: string;
  /** The folder of a published member, which stands in for the registry. */
  readonly link?: string;
}

/** One import's wish for a package. */
export interface Requirement extends Dependency {
  readonly place: Place;
}

const PACKAGE_URL = /^(npm|jsr):\/?((?:@[^/]+\/)?[^/@]+)(?:@([^/]*))?(\/.*)?$/s;

/** Splits an `npm:` or `jsr:` specifier. */
export function parsePackageUrl(url: string):
  | { registry: string; name: string; range: string; subpath: string }
  | undefined {
  const [, registry, name, range = "", subpath = ""] = PACKAGE_URL.exec(url) ??
    [];
  return registry === undefined ? undefined : {
    registry,
    name,
    range: range.replace(/%[\da-f]{2}/gi, decodeURIComponent) || "*",
    subpath,
  };
}

/** One dependency for each package, with a range that satisfies every import. */
export function mergeRequirements(
  requirements: readonly Requirement[],
  root: string,
  diagnostics: Diagnostics,
): Dependency[] {
  const byAlias = Map.groupBy(requirements, ({ alias }) => alias);
  return [...byAlias.values()].map((wishes) => {
    let merged = wishes[0];
    for (const wish of wishes) {
      const range = narrow(merged.range, wish.range);
      if (range === undefined) {
        diagnostics.error(wish.place, {
          code: "pack-dependency-conflict",
          message: `Cannot depend on ${wish.alias} ${wish.range}: ${
            formatPlace(merged.place, root)
          } needs ${merged.range}`,
          hint: "A package has one version of each dependency. Agree on one.",
        });
      } else if (range !== merged.range) {
        merged = { ...wish, range, link: wish.link ?? merged.link };
      }
    }
    return merged;
  }).sort((left, right) => compareText(left.alias, right.alias));
}

/** Whether an import map takes a range. */
export function isSimpleRange(range: string): boolean {
  return /^[~^]?[\w.*+-]+$/.test(range);
}

/** The entry for an import map. */
export function toSpecifier({ address, range, resolved }: Dependency): string {
  if (isSimpleRange(range)) return `${address}@${range}`;
  return `${address}@${
    semver.satisfies(resolved, range) ? resolved : semver.minVersion(range)
  }`;
}

function narrow(left: string, right: string): string | undefined {
  if (left === right || right === "*") return left;
  if (left === "*") return right;
  // A tag such as `latest` agrees with no range.
  if (!semver.validRange(left) || !semver.validRange(right)) return undefined;
  if (semver.subset(left, right)) return left;
  if (semver.subset(right, left)) return right;
  const overlaps = left.split("||").flatMap((one) =>
    right.split("||").filter((other) => semver.intersects(one, other)).map((
      other,
    ) => `${semver.validRange(one)} ${semver.validRange(other)}`)
  );
  return overlaps.join(" || ") || undefined;
}
