// A linked clone of Talaria changes without a new version, so what a run stores
// is tied to the generator's files too.

import { fromFileUrl } from "@std/path";
import {
  type EntryKind,
  kindOf,
  listFolder,
  mayRead,
  readBytes,
} from "../base/read.ts";
import { VERSION } from "../base/version.ts";
import { type Fingerprint, hashOf, signatureOf } from "./fingerprint.ts";

/** The code that shapes the output, and the config that picks its packages. */
const PARTS = ["codegen", "resources", "deno.json"];
const ROOT = new URL("../../", import.meta.url);
const VERSIONS = `${VERSION} ${Deno.version.deno}`;

/** What identifies the generator and the Deno that runs it. */
export interface OwnCode extends Fingerprint {
  /** The files that it covers, from the clone's root. */
  readonly files: readonly string[];
}

// A process goes on running the code that it started with.
let running: Promise<OwnCode> | undefined;

/** An `earlier` answer spares listing and reading. */
export function ownCode(earlier?: OwnCode): Promise<OwnCode> {
  return running ??= identify(earlier);
}

async function identify(earlier?: OwnCode): Promise<OwnCode> {
  // A release on JSR never changes.
  const root = ROOT.protocol === "file:" ? fromFileUrl(ROOT) : undefined;
  const parts = PARTS.filter((part) => root && mayRead(root + part));
  const signatureFor = async (files: readonly string[]) => {
    const signatures = files.map((file) => signatureOf(root + file));
    return signatures.includes(undefined)
      ? undefined
      : await hashOf([VERSIONS, root, ...parts, ...signatures].join());
  };
  // A new file counts only once a known one imports it.
  if (
    parts.length > 0 && earlier?.signature && Array.isArray(earlier.files) &&
    earlier.signature === await signatureFor(earlier.files)
  ) return earlier;

  const files = parts.flatMap((part) =>
    filesAt(root!, part, kindOf(root + part))
  );
  const signature = await signatureFor(files);
  const decoder = new TextDecoder();
  const texts = files.map((file) => decoder.decode(readBytes(root + file)));
  return {
    hash: await hashOf([VERSIONS, ...texts].join("\0")),
    signature,
    files,
  };
}

function filesAt(root: string, path: string, kind?: EntryKind): string[] {
  if (kind !== "folder") return kind ? [path] : [];
  return listFolder(root + path).filter(({ name }) => !name.startsWith("."))
    .flatMap(({ name, kind }) => filesAt(root, `${path}/${name}`, kind));
}
