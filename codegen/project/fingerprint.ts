import { statOf } from "../base/read.ts";

/** What a file held. */
export interface Fingerprint {
  readonly hash: string;
  /** While this stays the same, the file need not be read to compare it. */
  readonly signature?: string;
  /** Where git's facts do not matter to the reader, the hash of the rest. */
  readonly apartFromGit?: string;
}

// Some file systems keep time in steps of two seconds, so a file that is newer
// than this could change again and keep its signature.
const SETTLED_AFTER_MS = 2000;

/** A short text that changes whenever the content does. */
export async function hashOf(content: Uint8Array | string): Promise<string> {
  const bytes = typeof content === "string"
    ? new TextEncoder().encode(content)
    : content;
  const digest = await crypto.subtle.digest(
    "SHA-256",
    bytes as Uint8Array<ArrayBuffer>,
  );
  return btoa(String.fromCharCode(...new Uint8Array(digest, 0, 18)));
}

/** A file's size and times. Take it before reading, so that no change slips between. */
export function signatureOf(path: string): string | undefined {
  const info = statOf(path);
  if (!info?.mtime) return undefined;
  const [modified, changed] = [
    info.mtime.getTime(),
    (info.ctime ?? info.mtime).getTime(),
  ];
  if (Date.now() - Math.max(modified, changed) < SETTLED_AFTER_MS) {
    return undefined;
  }
  return [info.size, modified, changed, info.ino].join(":");
}
