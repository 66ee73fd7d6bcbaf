// Each holds a pull request's number, or "false".
const PULL_REQUEST_VARIABLES = [
  "CI_MERGE_REQUEST_IID",
  "CI_EXTERNAL_PULL_REQUEST_IID",
  "SYSTEM_PULLREQUEST_PULLREQUESTNUMBER",
  "BITBUCKET_PR_ID",
  "CIRCLE_PR_NUMBER",
  "TRAVIS_PULL_REQUEST",
  "APPVEYOR_PULL_REQUEST_NUMBER",
  "BUILDKITE_PULL_REQUEST",
  "BUDDY_RUN_PR_NO",
  "BUDDY_EXECUTION_PULL_REQUEST_NO",
  "CHANGE_ID",
  "ghprbPullId",
  "VERCEL_GIT_PULL_REQUEST_ID",
];

// Each holds a branch's name or a full ref.
const BRANCH_VARIABLES = [
  "GITHUB_REF",
  "BUILD_SOURCEBRANCH",
  "CI_COMMIT_REF_NAME",
  "BITBUCKET_BRANCH",
  "CIRCLE_BRANCH",
  "TRAVIS_BRANCH",
  "APPVEYOR_REPO_BRANCH",
  "BUILDKITE_BRANCH",
  "BUDDY_RUN_BRANCH",
  "BUDDY_EXECUTION_BRANCH",
  "CF_PAGES_BRANCH",
  "VERCEL_GIT_COMMIT_REF",
  "BRANCH_NAME",
  "GIT_BRANCH",
];

/** The branch that a CI service says it builds, or `pr123`; else empty. */
export function branchFromCi(): string {
  const values = (names: string[]) =>
    names.map((name) => Deno.env.get(name) ?? "");
  const request =
    values(PULL_REQUEST_VARIABLES).find((value) => /^\d+$/.test(value)) ??
      /\/pull\/(\d+)$/.exec(Deno.env.get("CIRCLE_PULL_REQUEST") ?? "")?.[1];
  if (request) return `pr${request}`;
  // Netlify's name is too common to trust elsewhere.
  const names = Deno.env.has("NETLIFY") ? ["BRANCH"] : BRANCH_VARIABLES;
  return (values(names).find(Boolean) ?? "")
    .replace(/^(?:refs\/)?pull\/(\d+)(?:\/.*)?$/, "pr$1")
    .replace(/^(?:refs\/(?:heads|tags|remotes\/origin)|origin)\//, "");
}
