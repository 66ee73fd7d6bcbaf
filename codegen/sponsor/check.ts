import { type AuthorManifest, readAuthorManifest } from "./author_manifest.ts";
import { GITHUB } from "./location.ts";
import { readStored } from "./read_stored.ts";
import { messageOf } from "./sponsor_error.ts";
import {
  expiryDay,
  type SponsorManifest,
  type SponsorRole,
  type SponsorStatus,
  statusAt,
  verifySponsorManifest,
} from "./sponsor_manifest.ts";
import { cleanToken } from "./token.ts";

/** Options of {@linkcode checkSponsor}. */
export interface CheckSponsorOptions {
  /** For how many days an expired manifest is in grace. 15 by default. */
  readonly graceDays?: number | undefined;
  /** The user's local address, which the manifest must then list, in any letter case. */
  readonly email?: string | undefined;
  /** The folder that holds `.sponsorlink`. By default the user's home. */
  readonly home?: string | undefined;
  /** The folder below `.sponsorlink`. By default `"github"`. */
  readonly platform?: string | undefined;
  /** The text of a sponsor's manifest, to check instead of the stored one unless it is empty. */
  readonly sponsorManifest?: string | undefined;
  /** The time to check for. By default the present. */
  readonly now?: Date | undefined;
}

/** What {@linkcode checkSponsor} found. */
export interface SponsorCheck {
  /** The outcome. */
  readonly status: SponsorStatus;
  /** The manifest's roles. Empty where the status is unknown or invalid. */
  readonly roles: readonly SponsorRole[];
  /** When the manifest expires. Absent where the status is unknown or invalid. */
  readonly expires?: Date;
  /** One line for the user: thanks, or the cause and how to sponsor and sync. */
  readonly notice: string;
}

/**
 * Checks the user's stored manifest against the author's, which is the text of
 * `sponsorlink.jwt`. It uses no network, never throws and never prompts: without
 * the permission to read `HOME` and `~/.sponsorlink`, the status is unknown.
 *
 * @example
 * ```ts
 * import { checkSponsor } from "@talaria/kit/sponsor";
 * import { assertEquals } from "@std/assert";
 *
 * async function isSponsor(authorManifest: string): Promise<boolean> {
 *   const { status, notice } = await checkSponsor(authorManifest);
 *   if (status !== "valid") console.warn(notice);
 *   return status === "valid" || status === "grace";
 * }
 *
 * assertEquals(await isSponsor("a damaged manifest"), false);
 * ```
 */
export async function checkSponsor(
  authorManifest: string,
  options: CheckSponsorOptions = {},
): Promise<SponsorCheck> {
  const { home, platform = GITHUB, now = new Date(), graceDays } = options;
  let author: AuthorManifest;
  try {
    author = await readAuthorManifest(authorManifest, platform);
  } catch (error) {
    return { status: "invalid", roles: [], notice: `${messageOf(error)}.` };
  }

  const { account, url } = author.page;
  const subject = `Your sponsor manifest for ${account}`;
  const advice =
    `Sponsor at ${url}, then run: deno run -A jsr:@talaria/kit/gen sponsor sync ${account}`;

  let saved: string | Uint8Array | undefined;
  try {
    // An unset variable or secret often arrives as an empty string.
    saved = options.sponsorManifest ||
      await readStored(home, platform, account);
  } catch (error) {
    const notice = `${subject} cannot be read: ${messageOf(error)}. ${advice}`;
    return { status: "unknown", roles: [], notice };
  }
  if (saved === undefined) {
    const notice = `You have no sponsor manifest for ${account}. ${advice}`;
    return { status: "unknown", roles: [], notice };
  }

  let manifest: SponsorManifest;
  try {
    manifest = await verifySponsorManifest(cleanToken(saved), author);
    checkEmail(manifest, options.email);
  } catch (error) {
    // A plain sync would keep a manifest that has not expired.
    const cause = messageOf(error);
    const notice = `${subject} is invalid: ${cause}. ${advice} --force`;
    return { status: "invalid", roles: [], notice };
  }

  const status = statusAt(now, manifest, graceDays);
  const notice = status === "valid"
    ? `Thank you for supporting ${account}.`
    : `${subject} expired on ${expiryDay(manifest)}. ${advice}`;
  return { status, roles: manifest.roles, expires: manifest.expires, notice };
}

function checkEmail({ emails }: SponsorManifest, local: string | undefined) {
  const plain = (email: string) => email.trim().toLowerCase();
  if (local !== undefined && !emails.map(plain).includes(plain(local))) {
    throw new Error("it does not list your email address");
  }
}
