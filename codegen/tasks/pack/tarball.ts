// Corrects Deno's tarball, and checks what it ships.

import { gunzipSync, gzipSync } from "node:zlib";
import {
  packTar,
  type ParsedTarEntryWithData as Entry,
  unpackTar,
} from "modern-tar";
import { type Diagnostics, startOf } from "../../base/diagnostics.ts";
import { isModule } from "./collect.ts";
import { DECLARATION, faultIn, mendDeclarations } from "./declarations.ts";
import { ENTRIES } from "./deno_tools.ts";
import { onlyPeers } from "./peers.ts";
import type { PackSettings } from "./settings.ts";
import type { Stage } from "./stage.ts";

/** The files of a tarball, by their paths in the package. */
type Entries = Map<string, Entry>;

const FOLDER = "package/";

/** The finished tarball. It is of no use where errors were reported. */
export async function finishTarball(
  tarball: Uint8Array,
  stage: Stage,
  settings: PackSettings,
  diagnostics: Diagnostics,
): Promise<Uint8Array> {
  const entries: Entries = new Map(
    (await unpackTar(gunzipSync(tarball), { strict: true }))
      .map((entry) => [entry.header.name.slice(FOLDER.length), entry]),
  );
  for (const ending of [".js", ".d.ts"]) entries.delete(ENTRIES + ending);
  finishDeclarations(entries, stage, diagnostics);

  const entry = entries.get("package.json")!;
  const packed = JSON.parse(textOf(entry));
  const exports = exportsOf(packed.exports, stage, settings, diagnostics);
  const manifest = {
    ...packed,
    main: exports["."]?.default,
    types: exports["."]?.types,
    description: stage.config.description,
    exports,
    dependencies: ownDependencies(stage),
    ...settings.packageJson.fields,
    ...Object.fromEntries(
      Object.entries(stage.peers).map((
        [key, names],
      ) => [key, Object.keys(names).length > 0 ? names : undefined]),
    ),
    bin: finishBins(entries, stage, settings, diagnostics),
  };
  if (Array.isArray(manifest.sideEffects)) {
    manifest.sideEffects = manifest.sideEffects.map(String).map(packedName);
  }
  setText(entry, `${JSON.stringify(manifest, null, 2)}\n`);
  return gzipSync(await packTar([...entries.values()]), { level: 9 });
}

/** The packer cannot keep an exact version, and leaves out linked packages and those imported for types. */
function ownDependencies(
  { dependencies, peers, workspace }: Stage,
): Record<string, string> {
  const left = onlyPeers(peers, workspace.member);
  return Object.fromEntries(
    Object.entries(dependencies).filter(([name]) =>
      !Object.hasOwn(peers.optionalDependencies, name) &&
      !left.has(name)
    ),
  );
}

function finishDeclarations(
  entries: Entries,
  { files }: Stage,
  diagnostics: Diagnostics,
): void {
  const origins = new Map(Array.from(
    files,
    ([name, { origin }]) => [packedName(name), origin],
  ));
  for (const [name, entry] of entries) {
    if (!DECLARATION.test(name)) continue;
    const text = mendDeclarations(name, textOf(entry));
    setText(entry, text);
    const fault = faultIn(name, text);
    if (fault === undefined) continue;
    const origin = origins.get(name) ??
      origins.get(name.replace(DECLARATION, ".$1js"));
    diagnostics.error(startOf(origin ?? name), {
      code: "pack-declaration-invalid",
      message: `Cannot ship the declarations that Deno made: ${fault}`,
      hint: "Give the export an explicit type, or move its comment.",
    });
  }
}

function exportsOf(
  packed: Record<string, Record<string, string>>,
  { config, ownTypes }: Stage,
  { exports, allowSlowTypes }: PackSettings,
  diagnostics: Diagnostics,
): Record<string, Record<string, string | undefined>> {
  return Object.fromEntries(Array.from(exports, ([name, { path, place }]) => {
    const file = packedName(config.exports[name]);
    const types = packed[name]?.types ??
      (ownTypes.has(name) ? `./${ownTypes.get(name)}` : undefined);
    if (types === undefined && isModule(path) && !DECLARATION.test(path)) {
      diagnostics.warn(place, {
        code: "pack-no-declarations",
        message: `The tarball has no declarations for the export "${name}"`,
        hint: /jsx?$/i.test(path)
          ? 'Write it in TypeScript, or name its types with // @ts-self-types="./FILE.d.ts".'
          : `Give all exports explicit types${
            allowSlowTypes ? ", and drop --allow-slow-types" : ""
          }.`,
      });
    }
    return [name, { types, import: file, default: file, ...packed[name] }];
  }));
}

/** Makes each command's file executable, and gives the `bin` field. */
function finishBins(
  entries: Entries,
  { workspace }: Stage,
  { packageJson: { bins } }: PackSettings,
  diagnostics: Diagnostics,
): unknown {
  const targets = bins.map(({ name, path, place }) => {
    const file = packedName(workspace.stagedPath(path));
    const entry = entries.get(file);
    if (!entry) {
      diagnostics.error(place, {
        code: "pack-bin-missing",
        message: `Cannot pack the command: the tarball has no ${file}`,
        hint: "Name a file that can be published.",
      });
    } else {
      entry.header.mode = 0o755;
      if (isModule(file)) setText(entry, withShebang(textOf(entry)));
    }
    return [name, `./${file}`];
  });
  if (targets.length === 0) return undefined;
  return targets[0][0] === undefined
    ? targets[0][1]
    : Object.fromEntries(targets);
}

/** Without the line a shell runs the file, and with a CR in it nothing does. */
function withShebang(text: string): string {
  return text.startsWith("#!")
    ? text.replace(/^(.*)\r\n/, "$1\n")
    : `#!/usr/bin/env node\n${text}`;
}

/** The name that the packer gives to a file. */
function packedName(path: string): string {
  return path.replace(/(?<!\.d)\.(?:(m?)ts|[jt]sx)$/, ".$1js");
}

function textOf({ data }: Entry): string {
  return new TextDecoder().decode(data);
}

function setText(entry: Entry, text: string): void {
  entry.data = new TextEncoder().encode(text);
  entry.header.size = entry.data.length;
}
