import { InputError, type Place } from "../../../base/diagnostics.ts";
import { publicUrl } from "../../../base/git.ts";
import { encodePath } from "../syntax/urls.ts";
import type { ReadmeSettings } from "./settings.ts";

/** A repository on a forge. */
export interface Forge {
  /** Its front page, with no slash at the end. */
  readonly home: string;
  readonly provider: "github" | "gitlab";
}

/** A repository at a ref. */
export interface Repository extends Forge {
  readonly ref: string;
}

// `github.com-work` is how people name a second account in their ssh config.
const PUBLIC_HOST =
  /^(?:(?:www|ssh|altssh)\.)?(git(?:hub|lab)\.com)(?:[-_][^.]+)?$/;

/** Reads an https or ssh address of a repository. */
export function forgeAt(
  address: string,
  provider: ReadmeSettings["provider"],
  place: Place,
): Forge {
  const bare = publicUrl(address.trim().replace(/^git\+/i, ""));
  const url = URL.parse(bare);
  if (!url?.hostname || !/^(?:https?|ssh|git):$/.test(url.protocol)) {
    throw unusable(place, "it is not an https or ssh address");
  }
  // The port of ssh is not that of the web server.
  const isWeb = url.protocol.startsWith("http");
  const written = (isWeb ? url.host : url.hostname).toLowerCase();
  const host = PUBLIC_HOST.exec(written)?.[1] ?? written;
  if (!isWeb && /^git(?:hub|lab)[-_][^.]+$/.test(host)) {
    throw unusable(place, `${host} looks like an alias of ssh, not a web host`);
  }
  provider ??= (["github", "gitlab"] as const).find((name) =>
    host.split(/[.:-]/).includes(name)
  );
  if (provider === undefined) {
    throw unusable(
      place,
      `${host} is not known as GitHub or GitLab`,
      'For a server of your own, set "provider" to "github" or "gitlab".',
    );
  }
  const path = url.pathname.replace(/(?:\.git)?\/*$/i, "");
  const shape = provider === "github"
    ? /^(?:\/[^/]+){2}$/
    : /^(?:\/(?!-(?:\/|$))[^/]+){2,}$/;
  if (!shape.test(path)) {
    throw unusable(place, `${bare} is not the address of a repository`);
  }
  return {
    home: `${isWeb ? url.protocol : "https:"}//${host}${path}`,
    provider,
  };
}

/** The page that shows a file, or with `isRaw` the file itself. `path` is encoded. */
export function addressOf(
  repository: Repository,
  path: string,
  isRaw = false,
): string {
  const { home } = repository;
  const tail = `${encodePath(repository.ref)}/${path}`;
  const onGitHub = /^https?:\/\/github\.com\/(.*)/.exec(home);
  if (isRaw && onGitHub) {
    return `https://raw.githubusercontent.com/${onGitHub[1]}/${tail}`;
  }
  const view = isRaw ? "raw" : path === "" ? "tree" : "blob";
  return pageOf(repository, `${view}/${tail}`);
}

/** One of the repository's pages, such as `issues`. */
export function pageOf({ home, provider }: Forge, page: string): string {
  return `${home}/${provider === "gitlab" ? "-/" : ""}${page}`;
}

/** The error for a repository that links cannot point to. */
export function unusable(
  place: Place,
  cause: string,
  hint =
    'Set "repository" to an address such as https://github.com/owner/name.',
): InputError {
  return InputError.at(place, {
    code: "readme-repository",
    message: `Cannot link to the repository: ${cause}`,
    hint,
  });
}
