import { importJWK } from "jose";
import { SponsorError } from "./sponsor_error.ts";
import { ALGORITHM } from "./token.ts";

/** The public half of an RSA key. */
export interface PublicJwk {
  readonly kty: "RSA";
  readonly n: string;
  readonly e: string;
}

/** A key that is ready for use, with the half that may be shown. */
export interface Key {
  readonly cryptoKey: CryptoKey;
  readonly publicJwk: PublicJwk;
}

const PUBLIC_MEMBERS = ["n", "e"];
const PRIVATE_MEMBERS = [...PUBLIC_MEMBERS, "d", "p", "q", "dp", "dq", "qi"];

/** Imports a JWK, or its JSON text, to verify with. */
export async function importPublicKey(jwk: unknown): Promise<Key> {
  try {
    return await importKey(jwk, PUBLIC_MEMBERS);
  } catch {
    throw new Error('its "sub_jwk" is not an RSA key');
  }
}

/** Imports a JWK's JSON text to sign with. */
export async function importPrivateKey(jwk: string): Promise<Key> {
  try {
    return await importKey(jwk, PRIVATE_MEMBERS);
  } catch {
    // The cause is left out: a parser's message quotes the secret.
    throw new SponsorError({
      code: "sponsor-key-invalid",
      message: "Cannot read the private key: it is not a private RSA JWK",
      hint: "Use the ACCOUNT.key.jwk file that `gen sponsor init` made.",
    });
  }
}

/** Whether both are halves of one pair. */
export function isSamePair(left: Key, right: Key): boolean {
  return left.publicJwk.n === right.publicJwk.n &&
    left.publicJwk.e === right.publicJwk.e;
}

// Only the numbers are taken: other tools add members, such as an empty
// `key_ops`, that Web Crypto refuses.
async function importKey(source: unknown, members: string[]): Promise<Key> {
  const jwk = typeof source === "string" ? JSON.parse(source.trim()) : source;
  if (jwk.kty !== "RSA" || members.some((name) => !jwk[name])) {
    throw new TypeError("Cannot import the key: a member is missing");
  }
  const numbers = Object.fromEntries(members.map((name) => [name, jwk[name]]));
  return {
    cryptoKey: await importJWK({ kty: "RSA" as const, ...numbers }, ALGORITHM),
    publicJwk: { kty: "RSA", n: jwk.n, e: jwk.e },
  };
}
