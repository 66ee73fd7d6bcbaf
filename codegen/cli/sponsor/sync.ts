import {
  type AuthorManifest,
  invalidAuthorManifest,
} from "../../sponsor/author_manifest.ts";
import { secureUrl } from "../../sponsor/http.ts";
import { messageOf, SponsorError } from "../../sponsor/sponsor_error.ts";
import {
  expiryDay,
  type SponsorManifest,
  statusAt,
  verifySponsorManifest,
} from "../../sponsor/sponsor_manifest.ts";
import { signIn } from "../../sponsor/sync/device_flow.ts";
import {
  fetchAuthorManifest,
  fetchSponsorManifest,
} from "../../sponsor/sync/fetch_manifests.ts";
import { Store } from "../../sponsor/sync/store.ts";
import { printStatus } from "../terminal.ts";
import { obtainConsent } from "./consent.ts";
import { readToken } from "./read_token.ts";
import { describeManifest } from "./status.ts";

/** The flags of `gen sponsor sync`. */
export interface SyncFlags {
  readonly home?: string;
  readonly consent?: boolean;
  readonly withToken?: boolean;
  readonly force?: boolean;
  readonly githubUrl: string;
  readonly apiUrl: string;
  readonly issuerUrl?: string;
}

/** Fetches, verifies and stores the user's manifest for an account. */
export async function sync(account: string, flags: SyncFlags): Promise<void> {
  const [github, api] = [secureUrl(flags.githubUrl), secureUrl(flags.apiUrl)];
  const given = flags.withToken ? await readToken() : undefined;
  const store = new Store(flags.home);
  const known = await store.readAuthor(account);
  const stored = flags.force ? undefined : store.readManifest(account, known);
  if (stored && known && await isCurrent(stored, known)) return skip(account);

  obtainConsent(store, account, flags);
  const author = await fetchAuthorManifest(api, account);
  // One that another tool stored could not be verified until now.
  if (stored && await isCurrent(stored, author)) {
    store.save(author, stored);
    return skip(account);
  }

  const issuer = secureUrl(flags.issuerUrl ?? author.issuer);
  printStatus(`Your access token will go to ${issuer.origin}.`);
  const accessToken = given ?? await signInTo(github, author);

  const token = await fetchSponsorManifest(issuer, author, accessToken);
  const manifest = await verifyCurrent(token, author).catch((error) => {
    throw new SponsorError({
      code: "sponsor-manifest-invalid",
      message: `Cannot store the issuer's manifest: ${messageOf(error)}`,
      hint: "Check this machine's clock, or else tell the author.",
    });
  });
  printStatus(`Wrote ${store.save(author, token)}`);
  printStatus(`${account}: ${describeManifest(manifest)}`);
}

function signInTo(github: URL, { clientId }: AuthorManifest): Promise<string> {
  if (!clientId) throw invalidAuthorManifest('it has no "client_id"');
  return signIn({
    github,
    clientId,
    show: (address, code) =>
      printStatus(`Open ${address} and enter the code ${code}`),
  });
}

async function verifyCurrent(
  token: string,
  author: AuthorManifest,
): Promise<SponsorManifest> {
  const manifest = await verifySponsorManifest(token, author);
  if (statusAt(new Date(), manifest) === "valid") return manifest;
  throw new Error(`it expired on ${expiryDay(manifest)}`);
}

function isCurrent(token: string, author: AuthorManifest): Promise<boolean> {
  return verifyCurrent(token, author).then(() => true, () => false);
}

function skip(account: string): void {
  printStatus(
    `The manifest for ${account} has not expired. Pass --force to sync anyway.`,
  );
}
