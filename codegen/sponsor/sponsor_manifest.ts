import type { AuthorManifest } from "./author_manifest.ts";
import { decodeClaims, isSignedBy, listOf } from "./token.ts";

/**
 * Why someone counts as a sponsor.
 *
 * - `team`: is the author, or a member of the author's organization.
 * - `user`: sponsors in person.
 * - `contrib`: contributes to the author's projects.
 * - `org`: is a member of an organization that sponsors.
 * - `oss`: contributes to other open-source projects.
 */
export type SponsorRole = "team" | "user" | "contrib" | "org" | "oss";

/**
 * The outcome of a check.
 *
 * - `unknown`: there is no manifest, or it cannot be read.
 * - `valid`: the author issued it, and it has not expired.
 * - `grace`: it has expired, within the grace period.
 * - `expired`: the grace period is over too.
 * - `invalid`: it is damaged, not the author's, or not for this email address.
 */
export type SponsorStatus =
  | "unknown"
  | "valid"
  | "grace"
  | "expired"
  | "invalid";

/** What a sponsor's manifest says. */
export interface SponsorManifest {
  readonly login: string | undefined;
  readonly roles: readonly SponsorRole[];
  readonly emails: readonly string[];
  readonly expires: Date;
}

/** Every role, in the order that they are reported in. */
export const ROLES: readonly SponsorRole[] = [
  "team",
  "user",
  "contrib",
  "org",
  "oss",
];

const DAY_MS = 86_400_000;
const DEFAULT_GRACE_DAYS = 15;

/** Reads a manifest on trust. The message of an error is its cause alone. */
export function decodeSponsorManifest(token: string): SponsorManifest {
  const { sub, exp, roles, email } = decodeClaims(token);
  const expires = new Date(typeof exp === "number" ? exp * 1000 : NaN);
  if (Number.isNaN(expires.getTime())) throw new Error("it has no expiry");
  return {
    login: listOf(sub)[0],
    roles: ROLES.filter((role) => listOf(roles).includes(role)),
    emails: listOf(email),
    expires,
  };
}

/** Reads a manifest that the author issued, whether or not it has expired. */
export async function verifySponsorManifest(
  token: string,
  author: AuthorManifest,
): Promise<SponsorManifest> {
  const { iss, aud } = decodeClaims(token);
  if (!await isSignedBy(token, author.key.cryptoKey)) {
    throw new Error("it is not signed with the author's key and RS256");
  }
  if (typeof iss !== "string" || !isSameAddress(iss, author.issuer)) {
    throw new Error("it is from another issuer");
  }
  const isAuthors = (page: string) =>
    author.audience.some((own) => isSameAddress(own, page));
  if (!listOf(aud).some(isAuthors)) {
    throw new Error("it is for another audience");
  }
  return decodeSponsorManifest(token);
}

/** Where a time falls in the life of a manifest. */
export function statusAt(
  now: Date,
  { expires }: SponsorManifest,
  graceDays: number = DEFAULT_GRACE_DAYS,
): "valid" | "grace" | "expired" {
  const overdue = now.getTime() - expires.getTime();
  if (overdue < 0) return "valid";
  return overdue < graceDays * DAY_MS ? "grace" : "expired";
}

/** The day that a manifest expires, in UTC. */
export function expiryDay({ expires }: SponsorManifest): string {
  return expires.toISOString().replace(/T.*/, "");
}

// The specification's own examples differ in the final slash, and account
// names have no letter case.
function isSameAddress(left: string, right: string): boolean {
  const plain = (address: string) => address.replace(/\/$/, "").toLowerCase();
  return plain(left) === plain(right);
}
