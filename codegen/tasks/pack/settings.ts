import { join } from "@std/path";
import semver from "semver";
import type { Place } from "../../base/diagnostics.ts";
import { resolveUserPath } from "../../base/paths.ts";
import type { ConfigNode } from "../../project/config_node.ts";
import type { GeneratorContext } from "../../run/generator.ts";
import { type PackageJson, readPackageJson } from "./package_json.ts";
import type { PackOptions } from "./types.ts";

/** What the member's deno.json and the options say about its package. */
export interface PackSettings {
  readonly name: string;
  readonly version: string;
  /** Each export's absolute path, by its name. */
  readonly exports: ReadonlyMap<string, { path: string; place: Place }>;
  readonly out: string;
  readonly folder: string;
  readonly tarball: string;
  /** Published packages to treat as private ones. */
  readonly inline: readonly ConfigNode[];
  readonly packageJson: PackageJson;
  readonly allowSlowTypes: boolean;
}

/** Reads the settings. They are of no use where errors were reported. */
export function readSettings(
  context: GeneratorContext,
  options: PackOptions,
): PackSettings {
  const { project, manifest, config, diagnostics } = context;
  const section = config.get("pack").allow(["out", "inline", "packageJson"]);
  const name = readName(manifest);
  // The root of a workspace lacks all else too, for the one reason.
  if (!name && manifest.get("workspace").exists) diagnostics.throwIfErrors();
  const version = readVersion(context);
  const out = options.out === undefined
    ? resolveUserPath(project.root, section.get("out").string() ?? "dist")
    : resolveUserPath(options.cwd ?? ".", options.out);
  const stem = name.slice(1).replace("/", "-");
  const exports = manifest.get("exports").required();
  const named: [string, ConfigNode][] = exports.type === "string"
    ? [[".", exports]]
    : exports.entries();
  const inline = section.get("inline");
  return {
    name,
    version,
    exports: new Map(named.map(([key, node]) => [key, {
      path: resolveUserPath(project.root, node.verbatim() ?? ""),
      place: node.place,
    }])),
    out,
    folder: join(out, stem),
    tarball: join(out, `${stem}-${version}.tgz`),
    inline: inline.type === "string" ? [inline] : inline.items(),
    packageJson: readPackageJson(context, section.get("packageJson")),
    allowSlowTypes: options.allowSlowTypes ?? false,
  };
}

function readName(manifest: ConfigNode): string {
  const node = manifest.get("name");
  const name = node.verbatim() ?? "";
  if (/^@[a-z\d-]+\/[a-z\d-]+$/.test(name)) return name;
  node.error({
    code: "pack-name",
    message: `Cannot pack the project: ${
      node.exists ? `"${name}" is not a name for JSR` : "it has no name"
    }`,
    hint: !node.exists && manifest.get("workspace").exists
      ? "Name the member to pack: gen pack FOLDER."
      : 'Give it a "name" such as @scope/name, in lower case.',
  });
  return name;
}

function readVersion({ project, manifest, config }: GeneratorContext): string {
  const node = manifest.get("version");
  const version = project.properties.get("Version")!;
  const isGiven = node.exists || project.overrides.has("Version") ||
    config.get("properties").get("Version").exists;
  // The library also takes a leading `v` and blanks, which registries refuse.
  if (!isGiven || !/^\d\S*$/.test(version) || !semver.valid(version)) {
    node.error({
      code: "pack-version",
      message: `Cannot pack the project: ${
        isGiven ? `"${version}" is not a semantic version` : "it has no version"
      }`,
      hint: 'Set "version", or pass --set-version, to one such as 1.2.0.',
    });
  }
  return version;
}
