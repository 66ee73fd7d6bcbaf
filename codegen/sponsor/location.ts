/** The platform that the command line syncs with, and the default of a check. */
export const GITHUB = "github";

/** The file that an author publishes in the account's `.github` repository. */
export const AUTHOR_FILE = "sponsorlink.jwt";

/** Whether a name is safe as one part of a path, an address and a command. */
export function isPlainName(name: string): boolean {
  return /^[a-z\d][\w.-]{0,99}$/i.test(name);
}

/** The variable that names the home folder. */
export function homeVariable(): string {
  return Deno.build.os === "windows" ? "USERPROFILE" : "HOME";
}

/** The folder that every SponsorLink tool keeps its files in. */
export function storeFolder(home: string): string {
  return `${home}/.sponsorlink`;
}

/** Where a sponsor's manifest is stored. */
export function manifestPath(
  home: string,
  platform: string,
  account: string,
): string {
  if (!isPlainName(platform) || !isPlainName(account)) {
    throw new Error("the platform or the account is not a plain name");
  }
  return `${storeFolder(home)}/${platform}/${account}.jwt`;
}
