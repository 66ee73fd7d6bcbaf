import {
  type AuthorManifest,
  invalidAuthorManifest,
  readAuthorManifest,
} from "../author_manifest.ts";
import { below, send, unexpectedStatus } from "../http.ts";
import { AUTHOR_FILE } from "../location.ts";
import { SponsorError } from "../sponsor_error.ts";
import { cleanToken } from "../token.ts";
import { isSameAccount } from "./store.ts";

/** Fetches the manifest that an account publishes. */
export async function fetchAuthorManifest(
  api: URL,
  account: string,
): Promise<AuthorManifest> {
  // With no `ref`, the contents API reads the default branch, whatever its name.
  const url = below(api, `repos/${account}/.github/contents/${AUTHOR_FILE}`);
  const reply = await send(url, {
    accept: "application/vnd.github.raw+json",
  });
  if (reply.status === 404) {
    throw new SponsorError({
      code: "sponsor-author-missing",
      message:
        `Cannot sync ${account}: ${account}/.github has no ${AUTHOR_FILE}`,
      hint: "Check the name. The account may not use sponsor manifests.",
    });
  }
  if (reply.status !== 200) throw unexpectedStatus(url, reply);
  const author = await readAuthorManifest(reply.text);
  // Otherwise one account could replace the stored manifest of another.
  if (!isSameAccount(author.page.account, account)) {
    throw invalidAuthorManifest(
      `it is for ${author.page.account}, not ${account}`,
    );
  }
  return author;
}

/** Asks an issuer for the signed-in user's manifest, which is yet to be verified. */
export async function fetchSponsorManifest(
  issuer: URL,
  { page }: AuthorManifest,
  accessToken: string,
): Promise<string> {
  const url = below(issuer, "me");
  const reply = await send(url, {
    accept: "application/jwt",
    bearer: accessToken,
  });
  if (reply.status === 404) {
    throw new SponsorError({
      code: "sponsor-not-sponsoring",
      message: `Cannot sync ${page.account}: you are not a sponsor`,
      hint: `Sponsor at ${page.url}, then sync again.`,
    });
  }
  if (reply.status === 401) {
    throw new SponsorError({
      code: "sponsor-not-signed-in",
      message:
        `Cannot sync ${page.account}: to the issuer you are not signed in`,
      hint: "Sync again. If it fails the same way, tell the author.",
    });
  }
  if (reply.status !== 200) throw unexpectedStatus(url, reply);
  return cleanToken(reply.text);
}
