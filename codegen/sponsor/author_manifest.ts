import { importPublicKey, type Key } from "./keys.ts";
import { GITHUB, isPlainName } from "./location.ts";
import { messageOf, SponsorError } from "./sponsor_error.ts";
import { cleanToken, decodeClaims, isSignedBy, listOf } from "./token.ts";

/** A page where an account can be sponsored. */
export interface SponsorPage {
  readonly url: string;
  readonly account: string;
}

/** What an author publishes: who issues manifests, and with which key. */
export interface AuthorManifest {
  readonly token: string;
  readonly issuer: string;
  readonly audience: readonly string[];
  readonly page: SponsorPage;
  readonly key: Key;
  /** Only a sync needs it. */
  readonly clientId: string | undefined;
}

/** Reads an author's manifest, which must be signed with the key that it holds. */
export async function readAuthorManifest(
  saved: string | Uint8Array,
  platform: string = GITHUB,
): Promise<AuthorManifest> {
  try {
    const token = cleanToken(saved);
    const { iss, aud, sub_jwk, client_id } = decodeClaims(token);
    if (typeof iss !== "string" || !URL.canParse(iss)) {
      throw new Error('its "iss" is not a URL');
    }
    const audience = listOf(aud);
    const page = findPage(audience, platform);
    if (!page) throw new Error('its "aud" has no URL that ends in an account');
    const key = await importPublicKey(sub_jwk);
    if (!await isSignedBy(token, key.cryptoKey)) {
      throw new Error("it is not signed with its own key and RS256");
    }
    const [clientId] = listOf(client_id);
    return { token, issuer: iss, audience, page, key, clientId };
  } catch (error) {
    throw invalidAuthorManifest(messageOf(error));
  }
}

/** The error for an author's manifest that cannot be used. */
export function invalidAuthorManifest(cause: string): SponsorError {
  return new SponsorError({
    code: "sponsor-author-invalid",
    message: `Cannot use the author's manifest: ${cause}`,
    hint: "The author can make a new one with `gen sponsor init`.",
  });
}

/** The page whose host names the platform, or else the first. */
export function findPage(
  audience: readonly string[],
  platform: string,
): SponsorPage | undefined {
  const urls = audience.filter((text) => URL.canParse(text))
    .map((text) => new URL(text));
  const url =
    urls.find(({ hostname }) => hostname.split(".").includes(platform)) ??
      urls[0];
  const account = url?.pathname.split("/").findLast(Boolean);
  return url && account && isPlainName(account)
    ? { url: url.href, account }
    : undefined;
}
