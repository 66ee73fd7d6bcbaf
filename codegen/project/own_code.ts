// A linked clone of Talaria changes without a new version, so what a run stores
// is tied to the generator's files too.

import { fromFileUrl } from "@std/path";
import { kindOf, listFolder, readBytes } from "../base/read.ts";
import { VERSION } from "../base/version.ts";
import { type Fingerprint, hashOf, signatureOf } from "./fingerprint.ts";

/** The code that shapes the output, and the config that picks its packages. */
const PARTS = ["../../codegen", "../../resources", "../../deno.json"];

// A process goes on running the code that it started with.
let running: Promise<Fingerprint> | undefined;

/** Identifies the generator and the Deno that runs it. An `earlier` answer spares reading. */
export function ownCode(earlier?: Fingerprint): Promise<Fingerprint> {
  return running ??= identify(earlier);
}

async function identify(earlier?: Fingerprint): Promise<Fingerprint> {
  const versions = `${VERSION} ${Deno.version.deno}`;
  const paths = ownParts().flatMap((path) =>
    kindOf(path) === "file" ? path : filesIn(path)
  );
  const signatures = paths.map(signatureOf);
  const signature = signatures.includes(undefined)
    ? undefined
    : await hashOf([versions, ...paths, ...signatures].join());
  if (signature && signature === earlier?.signature) return earlier;
  const decoder = new TextDecoder();
  const texts = paths.map((path) => decoder.decode(readBytes(path)));
  return { hash: await hashOf([versions, ...texts].join("\0")), signature };
}

/** None for a release on JSR, which never changes. */
function ownParts(): string[] {
  return PARTS.map((part) => new URL(part, import.meta.url))
    .filter(({ protocol }) => protocol === "file:")
    .map(fromFileUrl)
    .filter((path) =>
      Deno.permissions.querySync({ name: "read", path }).state === "granted" &&
      kindOf(path)
    );
}

function filesIn(folder: string): string[] {
  return listFolder(folder).flatMap(({ name, kind }) =>
    name.startsWith(".")
      ? []
      : kind === "file"
      ? `${folder}/${name}`
      : filesIn(`${folder}/${name}`)
  );
}
