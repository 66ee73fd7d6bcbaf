import { GitHubClient, TokenRefused } from "./github_client.ts";
import { GITHUB_API_URL, secureUrl } from "./http.ts";
import type { SponsorPlatform } from "./issuer.ts";
import { ROLES, type SponsorRole } from "./sponsor_manifest.ts";

/** Options of {@linkcode createGitHubPlatform}. */
export interface GitHubPlatformOptions {
  /** A token of the author's, which may see the account's private sponsorships. */
  readonly token: string;
  /** The address of the REST API, with `graphql` below it. By default GitHub's own. */
  readonly apiUrl?: string | undefined;
  /**
   * Gives the role `oss` for recent commits to another public, licensed and
   * unarchived repository with this many stars. By default nobody gets it.
   */
  readonly ossMinStars?: number | undefined;
}

interface Account {
  readonly login: string;
}

interface Repository {
  readonly owner: Account;
  readonly isArchived: boolean;
  readonly stargazerCount: number;
  readonly licenseInfo: object | null;
}

const PAGE_INFO = "pageInfo { hasNextPage endCursor }";

const VIEWER = "query { root: viewer { login } }";

const ORGANIZATIONS = `query($after: String) {
  root: viewer {
    list: organizations(first: 100, after: $after) { nodes { login } ${PAGE_INFO} }
  }
}`;

const CONTRIBUTIONS = `query($after: String) {
  root: viewer {
    list: repositoriesContributedTo(
      first: 100, after: $after, privacy: PUBLIC,
      contributionTypes: [COMMIT], includeUserRepositories: true
    ) {
      nodes { owner { login } isArchived stargazerCount licenseInfo { key } }
      ${PAGE_INFO}
    }
  }
}`;

const LOGINS_PER_QUERY = 100;

/**
 * Makes the platform that finds a user's roles on GitHub Sponsors.
 *
 * @example
 * ```ts
 * import { createGitHubPlatform } from "@talaria/kit/sponsor";
 * import { assertThrows } from "@std/assert";
 *
 * // Tokens travel over https only.
 * assertThrows(
 *   () => createGitHubPlatform({ token: "secret", apiUrl: "http://example.com" }),
 *   Error,
 *   "not an https address",
 * );
 * ```
 */
export function createGitHubPlatform(
  options: GitHubPlatformOptions,
): SponsorPlatform {
  const { token, apiUrl = GITHUB_API_URL, ossMinStars = Infinity } = options;
  if (!token?.trim()) throw new Error("Cannot ask GitHub: the token is empty");
  const api = secureUrl(apiUrl);
  const author = new GitHubClient(api, token.trim());

  return {
    async identify(accessToken, account) {
      const user = await readUser(new GitHubClient(api, accessToken));
      if (!user) return undefined;
      const { login, emails, organizations, repositories } = user;
      const sponsors = await findSponsors(author, account, [
        login,
        ...organizations.map(({ login }) => login),
      ]);
      const isAuthor = (other: Account) =>
        keyOf(other) === account.toLowerCase();
      const isSponsor = (other: Account) => sponsors.has(other.login);
      const holds: Record<SponsorRole, boolean> = {
        team: isAuthor(user) || organizations.some(isAuthor),
        user: isSponsor(user),
        contrib: repositories.some(({ owner }) => isAuthor(owner)),
        org: organizations.some(isSponsor),
        oss: repositories.some((repository) =>
          !isAuthor(repository.owner) && !repository.isArchived &&
          repository.licenseInfo && repository.stargazerCount >= ossMinStars
        ),
      };
      return { login, emails, roles: ROLES.filter((role) => holds[role]) };
    },
  };
}

async function readUser(client: GitHubClient) {
  try {
    const { login } = await client.query<Account>(VIEWER);
    const organizations = await client.queryAll<Account>(ORGANIZATIONS);
    const repositories = await client.queryAll<Repository>(CONTRIBUTIONS);
    const addresses = await client.getAll<{ email: string; verified: boolean }>(
      "user/emails",
    );
    const emails = addresses.filter(({ verified }) => verified)
      .map(({ email }) => email);
    return { login, emails, organizations, repositories };
  } catch (error) {
    if (error instanceof TokenRefused) return undefined;
    throw error;
  }
}

/** Those of the logins that sponsor an account. */
async function findSponsors(
  client: GitHubClient,
  account: string,
  logins: readonly string[],
): Promise<Set<string>> {
  const sponsors = new Set<string>();
  for (let start = 0; start < logins.length; start += LOGINS_PER_QUERY) {
    const asked = logins.slice(start, start + LOGINS_PER_QUERY)
      .map((login, index) => [`login${index}`, login]);
    const answers = await client.query<Record<string, boolean>>(
      sponsorshipsQuery(asked.map(([name]) => name)),
      { account, ...Object.fromEntries(asked) },
    );
    for (const [name, login] of asked) if (answers[name]) sponsors.add(login);
  }
  return sponsors;
}

/** Asks about each of these variables, and answers under its name. */
function sponsorshipsQuery(names: readonly string[]): string {
  const variables = names.map((name) => `$${name}: String!`);
  const fields = names.map((name) =>
    `${name}: isSponsoredBy(accountLogin: $${name})`
  );
  return `query sponsorships($account: String!, ${variables.join(", ")}) {
    root: repositoryOwner(login: $account) {
      ... on Sponsorable { ${fields.join(" ")} }
    }
  }`;
}

function keyOf({ login }: Account): string {
  return login.toLowerCase();
}
