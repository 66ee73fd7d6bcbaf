import { basename, dirname, join, resolve } from "@std/path";
import { kindOf, listFolder, readBytes } from "../../base/read.ts";
import { removeFile, writeFiles } from "../../base/write.ts";
import { type AuthorManifest, readAuthorManifest } from "../author_manifest.ts";
import {
  GITHUB,
  homeVariable,
  isPlainName,
  manifestPath,
  storeFolder,
} from "../location.ts";
import { SponsorError } from "../sponsor_error.ts";
import { cleanToken } from "../token.ts";

const OWNER_ONLY = 0o600;

/** The user's `.sponsorlink` folder. Account names match in any letter case. */
export class Store {
  readonly #home: string;

  constructor(home: string | undefined = Deno.env.get(homeVariable())) {
    if (!home) {
      throw new SponsorError({
        code: "sponsor-home-unknown",
        message: `Cannot find the home folder: ${homeVariable()} is not set`,
        hint: "Set it, or pass --home.",
      });
    }
    this.#home = resolve(home);
  }

  /** The accounts that have a manifest, as their files spell them. */
  accounts(): string[] {
    const folder = join(storeFolder(this.#home), GITHUB);
    if (kindOf(folder) !== "folder") return [];
    return listFolder(folder)
      .filter(({ name, kind }) => kind === "file" && name.endsWith(".jwt"))
      .map(({ name }) => basename(name, ".jwt"))
      .filter(isPlainName);
  }

  /** The sponsor's manifest. Of several spellings, the author's counts, as in a check. */
  readManifest(account: string, author?: AuthorManifest): string | undefined {
    const spellings = this.#spellings(account);
    const wanted = author?.page.account ?? account;
    const name = spellings.includes(wanted) ? wanted : spellings[0];
    return name && cleanToken(readBytes(this.#manifestPath(name)));
  }

  /** The author's manifest as of the last sync, unless it is damaged. */
  async readAuthor(account: string): Promise<AuthorManifest | undefined> {
    const path = this.#ownPath(account, "author");
    if (kindOf(path) !== "file") return undefined;
    return await readAuthorManifest(readBytes(path)).catch(() => undefined);
  }

  /** Stores a manifest where a check looks for it, and gives the path. */
  save(author: AuthorManifest, token: string): string {
    const { account } = author.page;
    const path = this.#manifestPath(account);
    writeFiles([
      { path, content: token, mode: OWNER_ONLY },
      {
        path: this.#ownPath(account, "author"),
        content: author.token,
        mode: OWNER_ONLY,
      },
    ]);
    return path;
  }

  hasConsent(account: string): boolean {
    return kindOf(this.#ownPath(account, "consent")) === "file";
  }

  saveConsent(account: string): void {
    writeFiles([{
      path: this.#ownPath(account, "consent"),
      content: `${new Date().toISOString()}\n`,
      mode: OWNER_ONLY,
    }]);
  }

  /** Removes all that is kept for an account, and tells whether there was any. */
  remove(account: string): boolean {
    return [
      ...this.#spellings(account).map((name) => this.#manifestPath(name)),
      this.#ownPath(account, "author"),
      this.#ownPath(account, "consent"),
    ].map(removeFile).includes(true);
  }

  #spellings(account: string): string[] {
    return this.accounts().filter((name) => isSameAccount(name, account));
  }

  #manifestPath(account: string): string {
    return resolve(manifestPath(this.#home, GITHUB, account));
  }

  // These do not end in .jwt, so that no other tool takes them for manifests.
  #ownPath(account: string, kind: "author" | "consent"): string {
    const folder = dirname(this.#manifestPath(account));
    return join(folder, ".talaria", `${account.toLowerCase()}.${kind}`);
  }
}

/** GitHub's account names have no letter case. */
export function isSameAccount(left: string, right: string): boolean {
  return left.toLowerCase() === right.toLowerCase();
}
