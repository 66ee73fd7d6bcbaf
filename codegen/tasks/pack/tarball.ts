import { gunzipSync, gzipSync } from "node:zlib";
import {
  packTar,
  type ParsedTarEntryWithData as Entry,
  unpackTar,
} from "modern-tar";
import { findReferences } from "./find_references.ts";
import type { PackSettings } from "./settings.ts";
import type { Stage } from "./stage.ts";

const MANIFEST = "package/package.json";
const DECLARATION = /\.d\.([mc]?)ts$/;

/**
 * Corrects the package.json in Deno's tarball. The packer has no way to keep an
 * exact version, and leaves out packages that are linked or imported for types.
 */
export async function finishTarball(
  tarball: Uint8Array,
  { config, dependencies }: Stage,
  { packageJson }: PackSettings,
): Promise<Uint8Array> {
  const entries = await unpackTar(gunzipSync(tarball), { strict: true });
  const entry = entries.find(({ header }) => header.name === MANIFEST)!;
  const packed = JSON.parse(textOf(entry));
  const peers = Object(packageJson.peerDependencies);
  const manifest = {
    ...packed,
    description: config.description,
    exports: pick(packed.exports, (name) => name in config.exports),
    dependencies: pick(dependencies, (name) => !Object.hasOwn(peers, name)),
    ...packageJson,
  };
  setText(entry, `${JSON.stringify(manifest, null, 2)}\n`);
  entries.filter(({ header }) => DECLARATION.test(header.name))
    .forEach(mendDeclarations);
  return gzipSync(await packTar(entries), { level: 9 });
}

/** The packer re-exports values from `a.d.ts`, which TypeScript takes only as `a.js`. */
function mendDeclarations(entry: Entry): void {
  const text = textOf(entry);
  if (!/\.d\.[mc]?ts["']/.test(text)) return;
  const mended = findReferences(entry.header.name, text)
    .filter(({ kind, specifier }) =>
      kind === "import" && specifier.startsWith(".")
    )
    .reduceRight(
      (text, { start, end }) =>
        text.slice(0, start) +
        text.slice(start, end).replace(DECLARATION, ".$1js") + text.slice(end),
      text,
    );
  setText(entry, mended);
}

function textOf({ data }: Entry): string {
  return new TextDecoder().decode(data);
}

function setText(entry: Entry, text: string): void {
  entry.data = new TextEncoder().encode(text);
  entry.header.size = entry.data.length;
}

function pick(record: object, keeps: (name: string) => boolean): object {
  return Object.fromEntries(
    Object.entries(record).filter(([name]) => keeps(name)),
  );
}
