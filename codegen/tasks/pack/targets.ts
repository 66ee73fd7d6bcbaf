// Decides whether what an import leads to goes into the package or stays outside.

import { fromFileUrl } from "@std/path";
import { InputError, type Place } from "../../base/diagnostics.ts";
import { isInside, relativePath, resolveUserPath } from "../../base/paths.ts";
import { parsePackageUrl, type Requirement } from "./dependencies.ts";
import type { Graph } from "./graph.ts";
import type { Owner, Workspace } from "./workspace.ts";

/** A file that goes into the package. */
export interface FileTarget {
  readonly path: string;
  /** The URL's query and fragment. */
  readonly suffix: string;
}

/** What stays outside, under the specifier that the staged code uses. */
export interface OutsideTarget {
  readonly specifier: string;
  readonly requirement?: Requirement;
}

/** Where a reference leads. */
export type Target = FileTarget | OutsideTarget;

/** A specifier, with the module and the place that it is written in. */
export interface Mention {
  readonly specifier: string;
  readonly importer: string;
  readonly place: Place;
}

/** What the decision rests on. */
export interface Surroundings {
  readonly workspace: Workspace;
  readonly graph: Graph;
  /** The names of published packages to take in all the same. */
  readonly inline: ReadonlySet<string>;
}

/** The target for the URL that a specifier resolves to. */
export function targetOf(
  url: string,
  mention: Mention,
  surroundings: Surroundings,
): Target {
  const { place } = mention;
  const loaded = surroundings.graph.redirectOf(url);
  if (loaded.startsWith("file:")) {
    return localTarget(new URL(loaded), mention, surroundings);
  }
  if (/^https?:/.test(url)) {
    throw InputError.at(place, {
      code: "pack-remote-import",
      message:
        `Cannot pack the import of ${url}: no registry allows an address`,
      hint: "Import it from npm: or jsr:, or copy it into the workspace.",
    });
  }
  const parsed = parsePackageUrl(url);
  if (!parsed) return { specifier: url };
  const { registry, name, range, subpath } = parsed;
  // JSR serves its packages to npm clients under these names.
  const alias = registry === "jsr"
    ? `@jsr/${name.slice(1).replace("/", "__")}`
    : name;
  const resolved = parsePackageUrl(loaded)?.range;
  const address = `${registry}:${name}`;
  return {
    specifier: alias + subpath,
    requirement: { alias, address, range, resolved, place },
  };
}

function localTarget(
  url: URL,
  mention: Mention,
  { workspace, inline }: Surroundings,
): Target {
  const path = fromFileUrl(url);
  const file = { path, suffix: url.search + url.hash };
  const owner = workspace.ownerOf(path);
  const name = owner.name!;
  if (owner === workspace.member || !owner.isPublished || inline.has(name)) {
    return file;
  }
  const { specifier, importer, place } = mention;
  const stated = [
    specifier,
    ...Object.values(workspace.importsOf(workspace.ownerOf(importer))),
  ].map((each) => parsePackageUrl(String(each)))
    .find((each) => each?.name === name);
  const isBare = `${specifier}/`.startsWith(`${name}/`);
  const subpath = isBare ? specifier.slice(name.length) : exportOf(owner, path);
  // A path into the member's own folder, or to a file that the root of the
  // workspace shares, is not an import of another package.
  const isNested = isInside(workspace.member.folder, owner.folder);
  const isShared = isInside(owner.folder, workspace.member.folder);
  if (isNested && !isBare && !stated) return file;
  if (isShared && subpath === undefined) return file;
  if (subpath === undefined) {
    throw InputError.at(place, {
      code: "pack-not-exported",
      message: `Cannot import ${
        relativePath(owner.folder, path)
      }: the published package ${name} does not export it`,
      hint: `Import one of its exports, or add ${name} to talaria.pack.inline.`,
    });
  }
  return {
    specifier: name + subpath,
    requirement: {
      alias: name,
      address: `${owner.hasDenoConfig ? "jsr" : "npm"}:${name}`,
      range: stated?.range ?? `^${owner.values.version}`,
      link: owner.folder,
      place,
    },
  };
}

/** What follows a package's name in an import of this file. */
function exportOf({ folder, values }: Owner, path: string): string | undefined {
  const exports = typeof values.exports === "string"
    ? { ".": values.exports }
    : Object(values.exports);
  return Object.keys(exports).find((key) =>
    resolveUserPath(folder, String(exports[key])) === path
  )?.slice(1);
}
