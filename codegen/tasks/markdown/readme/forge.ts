// Tells from a repository's address what its server runs.

import { InputError, type Place } from "../../../base/diagnostics.ts";
import { publicUrl } from "../../../base/git.ts";

/** The kinds of server whose addresses are known. */
export const PROVIDERS = [
  "github",
  "gitlab",
  "bitbucket",
  "gitea",
  "azure",
] as const;

/** One of those. Codeberg and Forgejo are `"gitea"`. */
export type Provider = typeof PROVIDERS[number];

/** A repository on a server. */
export interface Forge {
  /** Its front page, with no slash at the end. */
  readonly home: string;
  /** Absent for a server that is not known. */
  readonly provider?: Provider;
}

// `github.com-work` is how people name a second account in their ssh config.
const PUBLIC_HOST =
  /^(?:(?:www|ssh|altssh)\.)?(git(?:hub|lab)\.com|bitbucket\.org|codeberg\.org|dev\.azure\.com)(?:[-_][^.]+)?$/;

const BY_WORD: Readonly<Record<string, Provider>> = {
  github: "github",
  gitlab: "gitlab",
  codeberg: "gitea",
  forgejo: "gitea",
  gitea: "gitea",
};

const OWNER_AND_NAME = /^(?:\/[^/]+){2}$/;
const PATHS: Readonly<Record<Provider, RegExp>> = {
  github: OWNER_AND_NAME,
  gitlab: /^(?:\/(?!-(?:\/|$))[^/]+){2,}$/,
  bitbucket: OWNER_AND_NAME,
  // It may be served below a path.
  gitea: /^(?:\/[^/]+){2,3}$/,
  azure: /\/_git\/[^/]+$/,
};

/** Reads an https or ssh address of a repository. */
export function forgeAt(
  address: string,
  provider: Provider | undefined,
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
  let host = PUBLIC_HOST.exec(written)?.[1] ?? written;
  let path = url.pathname.replace(/(?:\.git)?\/*$/i, "");
  if (!isWeb && /^(?:git(?:hub|lab)|bitbucket|codeberg)[-_][^.]+$/.test(host)) {
    throw unusable(place, `${host} looks like an alias of ssh, not a web host`);
  }
  if (!isWeb && /^(?:dev\.azure|vs-ssh\.visualstudio)\.com$/.test(host)) {
    host = "dev.azure.com";
    path = path.replace(/^\/v3(\/.+)(\/[^/]+)$/, "$1/_git$2");
  }
  provider ??= providerOf(host, path);
  if (provider && !PATHS[provider].test(path)) {
    throw unusable(place, `${bare} is not the address of a repository`);
  }
  return {
    home: `${isWeb ? url.protocol : "https:"}//${host}${path}`,
    provider,
  };
}

function providerOf(host: string, path: string): Provider | undefined {
  // A Bitbucket on a server of one's own has other addresses.
  if (host === "bitbucket.org") return "bitbucket";
  if (host === "dev.azure.com" || PATHS.azure.test(path)) return "azure";
  const words = host.split(/[.:-]/);
  return Object.entries(BY_WORD).find(([word]) => words.includes(word))?.[1];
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
