import { type Command, InvalidArgumentError } from "commander";
import { InputError, startOf } from "../../base/diagnostics.ts";
import { findPage } from "../../sponsor/author_manifest.ts";
import { GITHUB_API_URL, secureUrl } from "../../sponsor/http.ts";
import { GITHUB, isPlainName } from "../../sponsor/location.ts";
import { SponsorError } from "../../sponsor/sponsor_error.ts";
import { Store } from "../../sponsor/sync/store.ts";
import { printStatus } from "../terminal.ts";
import { init, type InitFlags } from "./init.ts";
import { printAccount } from "./status.ts";
import { sync, type SyncFlags } from "./sync.ts";

interface HomeFlag {
  readonly home?: string;
}

/** Defines `gen sponsor` and its subcommands. */
export function define(sponsor: Command): void {
  withHome(sponsor.command("sync"))
    .description("sign in to GitHub and store your manifest for an account")
    .argument("<account>", "the account that you sponsor", toAccount)
    .option("--consent", "agree to what is shared, without being asked")
    .option(
      "--with-token",
      "read an access token from standard input instead of signing in",
    )
    .option("-f, --force", "sync even if the stored manifest has not expired")
    .option(
      "--github-url <url>",
      "where to sign in",
      toAddress,
      "https://github.com",
    )
    .option("--api-url <url>", "GitHub's API", toAddress, GITHUB_API_URL)
    .option(
      "--issuer-url <url>",
      "reach the author's issuer here instead",
      toAddress,
    )
    .action((account: string, flags: SyncFlags) =>
      reporting(() => sync(account, flags))
    );

  withHome(sponsor.command("status"))
    .description("show the stored manifests, with no network")
    .argument(
      "[account]",
      "show only this one; fail unless it is valid or in grace",
      toAccount,
    )
    .action((account: string | undefined, { home }: HomeFlag) =>
      reporting(async () => {
        const store = new Store(home);
        const accounts = account ? [account] : store.accounts();
        if (accounts.length === 0) printStatus("No manifest is stored.");
        for (const name of accounts) {
          if (!await printAccount(store, name) && account) Deno.exitCode = 1;
        }
      })
    );

  withHome(sponsor.command("remove"))
    .description("remove your manifest and your consent for an account")
    .argument("<account>", "the account to forget", toAccount)
    .action((account: string, { home }: HomeFlag) =>
      reporting(() =>
        printStatus(
          new Store(home).remove(account)
            ? `Removed ${account}. To revoke its app too, see Applications in your GitHub settings.`
            : `Nothing is stored for ${account}.`,
        )
      )
    );

  sponsor.command("init")
    .description("make an author's key pair and manifest")
    .requiredOption(
      "--issuer <url>",
      "where your issuer will be served",
      toAddress,
    )
    .requiredOption(
      "--audience <url>",
      "your sponsor page; may be repeated",
      addPage,
    )
    .requiredOption("--client-id <id>", "your GitHub OAuth app", toFilled)
    .option("--key <file>", "sign with this private key instead of a new one")
    .option("-o, --out <folder>", "where to write the files", ".")
    .action((flags: InitFlags) =>
      reporting(() => init(findPage(flags.audience, GITHUB)!.account, flags))
    );
}

function withHome(command: Command): Command {
  return command.option(
    "--home <folder>",
    "the folder that holds .sponsorlink, if not your home",
    toFilled,
  );
}

async function reporting(action: () => void | Promise<void>): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof SponsorError)) throw error;
    throw InputError.at(startOf("<sponsor>"), error);
  }
}

function toAccount(text: string): string {
  if (isPlainName(text)) return text;
  throw new InvalidArgumentError(
    "Give the account's name alone, as in github.com/NAME.",
  );
}

function toAddress(text: string): string {
  try {
    return secureUrl(text).href;
  } catch (error) {
    throw new InvalidArgumentError((error as SponsorError).hint);
  }
}

function addPage(text: string, earlier: string[] = []): string[] {
  const page = findPage([toAddress(text)], GITHUB);
  if (page) return [...earlier, page.url.replace(/\/$/, "")];
  throw new InvalidArgumentError(
    "It must end in the account, as in https://github.com/sponsors/NAME.",
  );
}

// An unset variable in a script arrives as an empty argument.
function toFilled(text: string): string {
  if (text.trim()) return text;
  throw new InvalidArgumentError("It must not be empty.");
}
