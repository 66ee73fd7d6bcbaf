import { gunzipSync, gzipSync } from "node:zlib";
import { packTar, unpackTar } from "modern-tar";
import type { PackSettings } from "./settings.ts";
import type { Stage } from "./stage.ts";

const MANIFEST = "package/package.json";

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
  const packed = JSON.parse(new TextDecoder().decode(entry.data));
  const peers = Object(packageJson.peerDependencies);
  const manifest = {
    ...packed,
    description: config.description,
    exports: pick(packed.exports, (name) => name in config.exports),
    dependencies: pick(dependencies, (name) => !Object.hasOwn(peers, name)),
    ...packageJson,
  };
  entry.data = new TextEncoder().encode(
    `${JSON.stringify(manifest, null, 2)}\n`,
  );
  entry.header.size = entry.data.length;
  return gzipSync(await packTar(entries), { level: 9 });
}

function pick(record: object, keeps: (name: string) => boolean): object {
  return Object.fromEntries(
    Object.entries(record).filter(([name]) => keeps(name)),
  );
}
