// The fields that the user gives to the tarball's package.json.

import { basename, join } from "@std/path";
import type { Place } from "../../base/diagnostics.ts";
import { parseJsonSource } from "../../base/json_source.ts";
import { relativePath, resolveUserPath } from "../../base/paths.ts";
import { kindOf } from "../../base/read.ts";
import { ConfigNode } from "../../project/config_node.ts";
import type { GeneratorContext } from "../../run/generator.ts";
import { ignoredAround } from "./assets.ts";

/** A file that npm installs as a command. */
export interface Bin {
  /** Absent for a lone path, which takes the package's name. */
  readonly name?: string;
  readonly path: string;
  readonly place: Place;
}

/** The member's package.json, with `talaria.pack.packageJson` over it. */
export interface PackageJson {
  /** All but `bin`. */
  readonly fields: Readonly<Record<string, unknown>>;
  readonly bins: readonly Bin[];
}

const DERIVED = ["name", "version", "type", "exports", "dependencies"];

/** What describes the sources and the work on them, and not the package. */
const UNPUBLISHED = [
  ...DERIVED,
  ...["main", "module", "types", "typings", "typesVersions", "imports"],
  ...["files", "directories", "private", "workspaces", "catalog", "catalogs"],
  ...["devDependencies", "devEngines", "overrides", "resolutions"],
  ...["packageManager", "pnpm", "volta"],
];

/** What rests on files or packages that the tarball may lack. */
const LEFT_OUT = [
  ...["browser", "react-native", "unpkg", "jsdelivr"],
  ...["bundleDependencies", "bundledDependencies"],
];

const INSTALL_SCRIPTS = ["preinstall", "install", "postinstall"];

/** Reads the fields, and warns of those of the member's file that cannot carry over. */
export function readPackageJson(
  context: GeneratorContext,
  configured: ConfigNode,
): PackageJson {
  const fields: Record<string, unknown> = {};
  const own = ownPackageJson(context);
  for (const [key, node] of own?.entries() ?? []) {
    if (UNPUBLISHED.includes(key) || configured.get(key).exists) continue;
    const isScripts = key === "scripts";
    if (!isScripts && !LEFT_OUT.includes(key)) fields[key] = node.value;
    else if (
      !isScripts || INSTALL_SCRIPTS.some((name) => name in Object(node.value))
    ) {
      context.diagnostics.warn(node.place, {
        code: "pack-field-left-out",
        message:
          `"${key}" is not in the tarball's package.json: what it names may not be packed`,
        hint: "If the package needs it, set it in talaria.pack.packageJson.",
      });
    }
  }
  // There, pnpm and Yarn take these for replacements of the fields themselves.
  fields.publishConfig &&= Object.fromEntries(
    Object.entries(Object(fields.publishConfig)).filter(([key]) =>
      ![...UNPUBLISHED, ...LEFT_OUT, "bin", "directory"].includes(key)
    ),
  );
  for (const [key, node] of configured.entries()) {
    fields[key] = node.type === "string" ? node.string() : node.value;
    if (!DERIVED.includes(key)) continue;
    node.error({
      code: "config-wrong-value",
      message:
        `Cannot read the config: ${node.label} comes from the project itself`,
      hint: "Remove the key.",
    });
  }
  delete fields.bin;
  const bin = configured.get("bin").exists ? configured : own;
  return {
    fields,
    bins: bin ? readBins(bin.get("bin"), bin === own, context) : [],
  };
}

function ownPackageJson(
  { project, inputs, diagnostics }: GeneratorContext,
): ConfigNode | undefined {
  const path = join(project.root, "package.json");
  if (inputs.kind(path) !== "file") return undefined;
  const source = inputs.text(path);
  // Deno takes an empty file too.
  if (source.text.trim() === "") return undefined;
  const scope = { source, diagnostics, expand: (text: string) => text };
  return new ConfigNode(scope, parseJsonSource(source));
}

/** `isOwn` says that the field is the member's own, and so may name what another tool builds. */
function readBins(
  node: ConfigNode,
  isOwn: boolean,
  { project: { root }, diagnostics }: GeneratorContext,
): Bin[] {
  const named: [string | undefined, ConfigNode][] = node.type === "string"
    ? [[undefined, node]]
    : node.value === null
    ? []
    : node.entries();
  return named.flatMap(([name, target]) => {
    const written = target.string();
    if (written === undefined) return [];
    // A target may be named as it is packed, or as it is written.
    const file = resolveUserPath(root, written);
    const path = [".$1js", ".$1ts", ".tsx", ".jsx"]
      .map((ending) => file.replace(/\.(m?)js$/, ending))
      .find((each) => kindOf(each) === "file");
    const command = `the command ${name ?? basename(file)}`;
    const hint =
      "Name its source file, such as ./src/cli.ts, in talaria.pack.packageJson.bin.";
    if (isOwn && isBuilt(path ?? file, root)) {
      diagnostics.warn(target.place, {
        code: "pack-field-left-out",
        message: `The tarball lacks ${command}: ${written} is made by a build`,
        hint,
      });
    } else if (path) return { name, path, place: target.place };
    else {
      target.error({
        code: "pack-bin-missing",
        message: `Cannot pack ${command}: ${written} does not exist`,
        hint,
      });
    }
    return [];
  });
}

/** Whether a file lies where builds put theirs. That holds before a build as after it. */
function isBuilt(path: string, root: string): boolean {
  return relativePath(root, path).startsWith("dist/") ||
    ignoredAround(root)(path, false);
}
