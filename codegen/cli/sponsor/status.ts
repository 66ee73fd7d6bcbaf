import { messageOf } from "../../sponsor/sponsor_error.ts";
import {
  decodeSponsorManifest,
  expiryDay,
  type SponsorManifest,
  statusAt,
  verifySponsorManifest,
} from "../../sponsor/sponsor_manifest.ts";
import type { Store } from "../../sponsor/sync/store.ts";
import { printStatus } from "../terminal.ts";

const WORDS = {
  valid: "valid until",
  grace: "in grace, expired on",
  expired: "expired on",
};

/** Prints a line for an account, and tells whether it is valid or in grace. */
export async function printAccount(
  store: Store,
  account: string,
): Promise<boolean> {
  const author = await store.readAuthor(account);
  const token = store.readManifest(account, author);
  if (token === undefined) {
    printStatus(`${account}: unknown, no manifest is stored`);
    return false;
  }
  try {
    if (!author) {
      const claimed = describeManifest(decodeSponsorManifest(token));
      printStatus(`${account}: unverified until a sync; it says: ${claimed}`);
      return false;
    }
    const manifest = await verifySponsorManifest(token, author);
    printStatus(`${account}: ${describeManifest(manifest)}`);
    return statusAt(new Date(), manifest) !== "expired";
  } catch (error) {
    printStatus(`${account}: invalid, ${messageOf(error)}`);
    return false;
  }
}

/** Such as `valid until 2027-01-01, for alice (user, org)`. */
export function describeManifest(manifest: SponsorManifest): string {
  const { login = "an unnamed user", roles } = manifest;
  const life = `${WORDS[statusAt(new Date(), manifest)]} ${
    expiryDay(manifest)
  }`;
  return `${life}, for ${login} (${roles.join(", ") || "no role"})`;
}
