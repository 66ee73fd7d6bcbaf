import { basename, join } from "@std/path";
import { hasMarker, isGeneratedFile, TEMPORARY_SUFFIX } from "./marker.ts";

/** What git knows about a folder. A fact that is unknown is empty. */
export interface GitFacts {
  /** The absolute path of the work tree. It must reach no output. */
  readonly root: string;
  readonly commit: string;
  readonly branch: string;
  /** A tag on this very commit. */
  readonly tag: string;
  readonly isDirty: boolean;
  /** ISO 8601, in UTC. */
  readonly commitDate: string;
  /** The remote's address, without credentials. Empty for a local path. */
  readonly url: string;
}

// Each holds a pull request's number, or "false".
const PULL_REQUEST_VARIABLES = [
  "CI_MERGE_REQUEST_IID",
  "SYSTEM_PULLREQUEST_PULLREQUESTNUMBER",
  "BITBUCKET_PR_ID",
  "CIRCLE_PR_NUMBER",
  "TRAVIS_PULL_REQUEST",
  "APPVEYOR_PULL_REQUEST_NUMBER",
  "BUILDKITE_PULL_REQUEST",
  "CHANGE_ID",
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
  "BUDDY_EXECUTION_BRANCH",
  "BRANCH_NAME",
  "GIT_BRANCH",
];

/** Asks git about a folder. It works with no commit, no repository and no git. */
export async function readGit(folder: string): Promise<GitFacts> {
  const [top, status, head, remotes] = await Promise.all([
    git(folder, "rev-parse", "--show-toplevel"),
    git(
      folder,
      "status",
      "--porcelain",
      "-z",
      "--branch",
      "--no-ahead-behind",
      "--no-renames",
      "--untracked-files=all",
    ),
    git(
      folder,
      "log",
      "-1",
      "--no-show-signature",
      "--decorate=full",
      "--decorate-refs=refs/tags",
      "--format=%H%n%ct%n%D",
    ),
    git(folder, "config", "--get-regexp", "^remote\\..*\\.url$"),
  ]);
  const root = top.replace(/\n$/, "");
  const [commit, seconds, refs = ""] = head.split("\n");
  const [header, ...changes] = status.split("\0").filter(Boolean);
  const branch = /^## (?:No commits yet on )?(\S+?)(?:\.\.\..*)?$/.exec(
    header ?? "",
  )?.[1];
  const tags = Array.from(
    refs.matchAll(/tag: refs\/tags\/(\S+?)(?:, |$)/g),
    ([, tag]) => tag,
  );
  const remote = /^remote\.origin\.url (.*)/m.exec(remotes) ??
    /^\S+ (.*)/.exec(remotes);
  return {
    root,
    commit,
    branch: branch ?? (root === "" ? "" : branchFromCi()),
    // The highest number wins, so that the choice is the same in every clone.
    tag: tags.sort(compareTags).at(-1) ?? "",
    isDirty: await anyIsTheUsers(root, changes),
    commitDate: seconds
      ? new Date(Number(seconds) * 1000).toISOString().replace(".000", "")
      : "",
    url: publicUrl(remote?.[1] ?? ""),
  };
}

/** A remote's address without user, password or query; empty for a local path. */
export function publicUrl(remote: string): string {
  const url = /^(?:[\w-]+::)?([a-z][\w+.-]*):\/\/(?:.*@)?([^?#]*)/is.exec(
    remote,
  );
  if (url) {
    return url[1].toLowerCase() === "file" ? "" : `${url[1]}://${url[2]}`;
  }
  // The short ssh form. A single letter before the colon is a Windows drive.
  const scp = /^(?:.*@)?([^/\\:]{2,}):\/?(.*)$/s.exec(remote);
  return scp ? `ssh://${scp[1]}/${scp[2]}` : "";
}

function compareTags(left: string, right: string): number {
  return left.localeCompare(right, "en", { numeric: true });
}

function branchFromCi(): string {
  const values = (names: string[]) =>
    names.map((name) => Deno.env.get(name) ?? "");
  const request =
    values(PULL_REQUEST_VARIABLES).find((value) => /^\d+$/.test(value)) ??
      /\/pull\/(\d+)$/.exec(Deno.env.get("CIRCLE_PULL_REQUEST") ?? "")?.[1];
  if (request) return `pr${request}`;
  const ref = values(BRANCH_VARIABLES).find(Boolean) ?? "";
  return ref.replace(/^refs\/pull\/(\d+)\/.*/, "pr$1").replace(
    /^(?:refs\/(?:heads|tags)|origin)\//,
    "",
  );
}

/** Whether any line of `git status` is a change that running `gen` did not cause. */
async function anyIsTheUsers(
  root: string,
  changes: string[],
): Promise<boolean> {
  for (const change of changes) {
    const [state, path] = [change.slice(0, 2), change.slice(3)];
    // Deno writes a lock file merely by starting the generator.
    if (
      state === "??" &&
      (basename(path) === "deno.lock" || path.endsWith(TEMPORARY_SUFFIX))
    ) continue;
    const isOurs = state.includes("D")
      ? hasMarker(await git(root, "cat-file", "blob", `HEAD:${path}`))
      : isGeneratedFile(join(root, path));
    if (!isOurs) return true;
  }
  return false;
}

/** What a git command prints, or nothing where it fails or there is no git. */
async function git(cwd: string, ...args: string[]): Promise<string> {
  try {
    const { success, stdout } = await new Deno.Command("git", {
      // Without the flag, `status` rewrites the index and races the user's own git.
      args: ["--no-optional-locks", ...args],
      cwd,
      stdin: "null",
      stderr: "null",
    }).output();
    return success ? new TextDecoder().decode(stdout) : "";
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return "";
    throw error;
  }
}
