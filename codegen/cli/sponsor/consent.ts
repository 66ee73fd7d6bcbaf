import { SponsorError } from "../../sponsor/sponsor_error.ts";
import { SCOPES } from "../../sponsor/sync/device_flow.ts";
import type { Store } from "../../sponsor/sync/store.ts";
import { printStatus } from "../terminal.ts";

/** Says what a sync shares and has it agreed to, once for each account. */
export function obtainConsent(
  store: Store,
  account: string,
  flags: { readonly consent?: boolean; readonly withToken?: boolean },
): void {
  if (store.hasConsent(account)) return;
  const shared = flags.withToken
    ? [
      `A sync sends your access token to the issuer, a server that ${account} runs.`,
      `${account} can then do all that the token allows, until you revoke it. It needs`,
      `no scopes but ${SCOPES.join(", ")}.`,
    ]
    : [
      `A sync signs you in to GitHub through the OAuth app of ${account}, and sends`,
      `the access token to the issuer, a server that ${account} runs. With the token`,
      `(${SCOPES.join(", ")}) ${account} can read your profile, email`,
      "addresses, organizations and contributions, until you revoke the app on GitHub.",
    ];
  [
    ...shared,
    "Nothing goes to Talaria's makers, and the token is not stored here.",
  ].forEach(printStatus);
  // Without a terminal, confirm() declines at once.
  if (!flags.consent && !confirm(`Share this with ${account}?`)) {
    throw new SponsorError({
      code: "sponsor-consent-missing",
      message: `Cannot sync ${account}: you have not agreed to share this`,
      hint: "Agree in a terminal, or pass --consent. Nothing was sent.",
    });
  }
  store.saveConsent(account);
}
