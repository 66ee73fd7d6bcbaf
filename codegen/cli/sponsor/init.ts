import { relative, resolve } from "@std/path";
import { exportJWK, generateKeyPair } from "jose";
import { InputError, startOf } from "../../base/diagnostics.ts";
import { readBytes, readText, statOf } from "../../base/read.ts";
import { type FileWrite, writeFiles } from "../../base/write.ts";
import { readAuthorManifest } from "../../sponsor/author_manifest.ts";
import { importPrivateKey, isSamePair, type Key } from "../../sponsor/keys.ts";
import { AUTHOR_FILE } from "../../sponsor/location.ts";
import { ALGORITHM, signClaims, toSeconds } from "../../sponsor/token.ts";
import { printStatus } from "../terminal.ts";

/** The flags of `gen sponsor init`. */
export interface InitFlags {
  readonly issuer: string;
  readonly audience: readonly string[];
  readonly clientId: string;
  readonly out: string;
  readonly key?: string;
}

const KEY_BITS = 3072;

/** Writes the author's manifest and, unless a key is given, a new key pair. */
export async function init(account: string, flags: InitFlags): Promise<void> {
  const manifestPath = resolve(flags.out, AUTHOR_FILE);
  const { key, files } = flags.key === undefined
    ? await createKey(resolve(flags.out, account))
    : {
      key: await importPrivateKey(readText(resolve(flags.key)).text),
      files: [],
    };
  const isReplaced = await holdsKey(manifestPath, key);
  if (!isReplaced) refuseExisting(manifestPath);

  const [page, ...others] = flags.audience;
  const manifest = await signClaims({
    iss: flags.issuer,
    aud: others.length === 0 ? page : [...flags.audience],
    iat: toSeconds(new Date()),
    client_id: flags.clientId,
    sub_jwk: key.publicJwk,
  }, key.cryptoKey);
  const written = [
    ...files,
    { path: manifestPath, content: manifest, exclusive: !isReplaced },
  ];
  writeFiles(written);

  for (const { path } of written) {
    printStatus(`Wrote ${relative(Deno.cwd(), path)}`);
  }
  printStatus(`Publish ${AUTHOR_FILE} in the repository ${account}/.github.`);
  if (files.length > 0) {
    printStatus(`Keep ${account}.key.jwk secret, and out of version control.`);
  }
}

async function createKey(
  stem: string,
): Promise<{ key: Key; files: FileWrite[] }> {
  const [privatePath, publicPath] = [`${stem}.key.jwk`, `${stem}.pub.jwk`];
  [privatePath, publicPath].forEach(refuseExisting);
  const { privateKey } = await generateKeyPair(ALGORITHM, {
    modulusLength: KEY_BITS,
    extractable: true,
  });
  const secret = `${JSON.stringify(await exportJWK(privateKey))}\n`;
  const key = await importPrivateKey(secret);
  const shown = `${JSON.stringify(key.publicJwk)}\n`;
  const files = [
    { path: privatePath, content: secret, mode: 0o600, exclusive: true },
    { path: publicPath, content: shown, exclusive: true },
  ];
  return { key, files };
}

async function holdsKey(path: string, key: Key): Promise<boolean> {
  if (!statOf(path)) return false;
  return await readAuthorManifest(readBytes(path))
    .then((author) => isSamePair(author.key, key), () => false);
}

function refuseExisting(path: string): void {
  if (!statOf(path)) return;
  throw InputError.at(startOf(path), {
    code: "sponsor-key-exists",
    message: "Cannot write the file: it exists, and may hold a key in use",
    hint:
      "Pass that private key with --key to sign a new manifest, or choose another --out.",
  });
}
