import { type AuthorManifest, readAuthorManifest } from "./author_manifest.ts";
import { importPrivateKey, isSamePair } from "./keys.ts";
import type { SponsorRole } from "./sponsor_manifest.ts";
import { signClaims, toSeconds } from "./token.ts";

/** A user who is signed in to a platform. */
export interface SponsorIdentity {
  /** The user's account name. */
  readonly login: string;
  /** The user's verified addresses. */
  readonly emails: readonly string[];
  /** Empty for someone who is not a sponsor. */
  readonly roles: readonly SponsorRole[];
}

/** Where an issuer learns who sponsors. */
export interface SponsorPlatform {
  /**
   * Finds an access token's user, and the user's roles towards the author's
   * account. Gives `undefined` for a token that the platform does not accept.
   */
  identify(
    accessToken: string,
    account: string,
  ): Promise<SponsorIdentity | undefined>;
}

/** Options of {@linkcode createSponsorIssuer}. */
export interface SponsorIssuerOptions {
  /** The text of `sponsorlink.jwt`. */
  readonly authorManifest: string;
  /** The text of the private key, a JWK. */
  readonly privateKey: string;
  /** Tells who sponsors. */
  readonly platform: SponsorPlatform;
  /** Takes what the platform throws. By default `console.error`. */
  readonly onError?: ((error: unknown) => void) | undefined;
  /** The clock. By default the system's. */
  readonly now?: (() => Date) | undefined;
}

/**
 * Makes a handler for `Deno.serve` that answers `/jwt` with the author's
 * manifest, `/jwk` with the public key, and `/me` with a signed-in sponsor's
 * manifest. Rejects where the key is not the one that the manifest names.
 *
 * @example
 * ```ts
 * import { createGitHubPlatform, createSponsorIssuer } from "@talaria/kit/sponsor";
 * import { assertRejects } from "@std/assert";
 *
 * async function serve(authorManifest: string, privateKey: string, token: string) {
 *   const platform = createGitHubPlatform({ token });
 *   Deno.serve(await createSponsorIssuer({ authorManifest, privateKey, platform }));
 * }
 *
 * await assertRejects(() => serve("damaged", "{}", "secret"), Error, "not a JWT");
 * ```
 */
export async function createSponsorIssuer(
  options: SponsorIssuerOptions,
): Promise<(request: Request) => Promise<Response>> {
  const { platform, onError = console.error, now = () => new Date() } = options;
  const author = await readAuthorManifest(options.authorManifest);
  const key = await importPrivateKey(options.privateKey);
  if (!isSamePair(key, author.key)) {
    throw new Error("Cannot issue manifests: the manifest names another key");
  }

  async function me(request: Request): Promise<Response> {
    const accessToken = /^Bearer +(\S+)$/i
      .exec(request.headers.get("authorization") ?? "")?.[1];
    let user: SponsorIdentity | undefined;
    try {
      if (accessToken) {
        user = await platform.identify(accessToken, author.page.account);
      }
    } catch (error) {
      onError(error);
      return answer(502, "Cannot ask the platform.");
    }
    if (!user) {
      return answer(401, "Not signed in.", { "www-authenticate": "Bearer" });
    }
    if (user.roles.length === 0) return answer(404, "Not a sponsor.");
    return jwt(await signClaims(claimsOf(author, user, now()), key.cryptoKey));
  }

  const routes = new Map<
    string,
    (request: Request) => Response | Promise<Response>
  >([
    ["/jwt", () => jwt(author.token)],
    ["/jwk", () => Response.json(author.key.publicJwk)],
    ["/me", me],
  ]);
  const base = new URL(author.issuer).pathname.replace(/\/$/, "");

  return async function issue(request) {
    // A proxy or a router in front may or may not have removed the base.
    const { pathname } = new URL(request.url);
    const route = routes.get(
      pathname.startsWith(`${base}/`) ? pathname.slice(base.length) : pathname,
    );
    if (!route) return answer(404, "Not found.");
    if (request.method !== "GET" && request.method !== "HEAD") {
      return answer(405, "Use GET.", { allow: "GET, HEAD" });
    }
    return await route(request);
  };
}

function claimsOf(author: AuthorManifest, user: SponsorIdentity, now: Date) {
  const nextMonth = Date.UTC(now.getUTCFullYear(), now.getUTCMonth() + 1, 1);
  return {
    iss: author.issuer,
    aud: [...author.audience],
    iat: toSeconds(now),
    exp: toSeconds(new Date(nextMonth)),
    sub: user.login,
    roles: user.roles,
    email: user.emails,
  };
}

function jwt(token: string): Response {
  return answer(200, token, { "content-type": "application/jwt" });
}

function answer(
  status: number,
  text: string,
  headers: Record<string, string> = {},
): Response {
  return new Response(text, {
    status,
    headers: { "cache-control": "no-store", ...headers },
  });
}
