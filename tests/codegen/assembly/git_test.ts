import { assertEquals, assertStringIncludes } from "@std/assert";
import { publicUrl, readGit } from "../../../codegen/base/git.ts";
import { withMarker } from "../../../codegen/base/marker.ts";
import {
  Folder,
  full,
  run,
  succeeded,
  TestProject,
} from "../../support/project.ts";
import { importOutput } from "./support.ts";

const UNKNOWN = {
  commit: "",
  branch: "",
  tag: "",
  isDirty: false,
  commitDate: "",
  url: "",
};

async function repository(files = { "a.txt": "a" }) {
  const folder = new Folder(files);
  await folder.git("init");
  await commitAll(folder);
  return folder;
}

async function commitAll(folder) {
  await folder.git("add", ".");
  await folder.git("commit", "--allow-empty", "-m", "Change");
}

async function facts(path) {
  const { root: _, ...facts } = await readGit(path);
  return facts;
}

/** Reads git in a process of its own, once under each set of variables alone. */
async function factsUnder(folder, environments) {
  const script = `
    import { readGit } from "${
    import.meta.resolve("../../../codegen/base/git.ts")
  }";
    for (const variables of ${JSON.stringify(environments)}) {
      for (const name of Object.keys(Deno.env.toObject())) {
        if (name && name !== "PATH") Deno.env.delete(name);
      }
      for (const [name, value] of Object.entries(variables)) Deno.env.set(name, value);
      console.log(JSON.stringify(await readGit(${JSON.stringify(folder)})));
    }`;
  const { stdout } = succeeded(await run(Deno.execPath(), ["eval", script]));
  return stdout.trim().split("\n").map((line) => JSON.parse(line));
}

Deno.test("git gives the commit, branch, tag, date and remote", async () => {
  using repo = await repository({ "sub dir/a.txt": "" });
  await repo.git("tag", "v9");
  await repo.git("switch", "-c", "feature/ü.1");
  const identity = [
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.com",
  ];
  succeeded(
    await run("git", [...identity, "commit", "--allow-empty", "-m", "Two"], {
      cwd: repo.root,
      env: { GIT_COMMITTER_DATE: "2024-01-31T12:00:00+02:00" },
    }),
  );
  assertEquals((await facts(repo.root)).tag, "");

  for (const tag of ["v1.9.0", "v1", "weekly", "web@1.2.0", "x86"]) {
    await repo.git("tag", tag);
  }
  await repo.git("tag", "v1.10.0-rc.1");
  await repo.git("tag", "-a", "v1.10.0", "-m", "Release");
  await repo.git("remote", "add", "fork", "https://example.com/fork.git");
  await repo.git(
    "remote",
    "add",
    "origin",
    "https://u:secret@example.com/a.git",
  );
  await repo.git("branch", "--set-upstream-to=main");
  // Settings that change what git prints.
  await repo.git("config", "color.ui", "always");
  await repo.git("config", "log.excludeDecoration", "refs/tags/*");
  await repo.git("config", "i18n.logOutputEncoding", "UTF-16");
  assertEquals(await facts(repo.path("sub dir")), {
    commit: await repo.git("rev-parse", "HEAD"),
    branch: "feature/ü.1",
    tag: "v1.10.0",
    isDirty: false,
    commitDate: "2024-01-31T10:00:00Z",
    url: "https://example.com/a.git",
  });
  await repo.git("remote", "remove", "origin");
  assertEquals((await facts(repo.root)).url, "https://example.com/fork.git");
});

full.test("no repository, no commit and no git all work", async () => {
  using project = new TestProject();
  assertEquals(await facts(project.root), UNKNOWN);
  await project.git("init");
  assertEquals(await facts(project.root), {
    ...UNKNOWN,
    branch: "main",
    isDirty: true,
  });
  await commitAll(project);
  succeeded(await project.gen([], { env: { PATH: project.path("nothing") } }));
  assertEquals((await importOutput(project)).Git, { ...UNKNOWN, sha: "" });
});

Deno.test("a worktree and a submodule have their own state", async () => {
  using repo = await repository();
  using library = await repository({ "b.txt": "b" });
  using other = new Folder();
  await repo.git("worktree", "add", "-b", "side", other.path("tree"));
  await repo.git(
    "-c",
    "protocol.file.allow=always",
    "submodule",
    "add",
    library.root,
    "lib",
  );
  await commitAll(repo);

  const [tree, lib] = [
    await facts(other.path("tree")),
    await facts(repo.path("lib")),
  ];
  assertEquals([tree.branch, tree.commit, tree.isDirty], [
    "side",
    await repo.git("rev-parse", "HEAD~"),
    false,
  ]);
  assertEquals([lib.commit, lib.url], [
    await library.git("rev-parse", "HEAD"),
    "",
  ]);

  const isDirty = async () => (await facts(repo.root)).isDirty;
  repo.write({ "lib/generated/a.ts": withMarker("a.ts", "") });
  assertEquals(await isDirty(), false);
  repo.write({ "lib/b.txt": "changed" });
  assertEquals(await isDirty(), true);
  await repo.git("-C", "lib", "commit", "-am", "Move on");
  assertEquals(await isDirty(), true);
});

Deno.test("only the user's changes make the tree dirty", async () => {
  const ours = (text) => withMarker("a.ts", text);
  const changes = [
    [
      false,
      (repo) => repo.write({ "out/new ü.ts": ours(""), "deno.lock": "" }),
    ],
    [false, (repo) => repo.write({ "out/a.ts": ours("changed") })],
    [false, (repo) => repo.remove("out/a.ts")],
    [false, (repo) => repo.write({ "x.log": "", "out/.1.talaria-tmp": "" })],
    [true, (repo) => repo.write({ "out/mine.ts": "" })],
    [true, (repo) => repo.write({ "a.txt": "changed" })],
    [true, (repo) => repo.remove("a.txt")],
    [true, (repo) => repo.git("mv", "a.txt", "b.txt")],
  ];
  using repo = await repository({
    "a.txt": "a",
    "out/a.ts": ours(""),
    ".gitignore": "*.log",
  });
  for (const [isDirty, change] of changes) {
    await change(repo);
    assertEquals((await facts(repo.path("out"))).isDirty, isDirty, `${change}`);
    await repo.git("reset", "--hard");
    await repo.git("clean", "-fdx");
  }
});

full.test("on a detached head, the branch comes from the CI's variables", async () => {
  const cases = [
    ["", {}],
    ["feature/a", { GITHUB_REF: "refs/heads/feature/a" }],
    ["pr123", { GITHUB_REF: "refs/pull/123/merge", GITHUB_HEAD_REF: "fix" }],
    ["v1", { GITHUB_REF: "refs/tags/v1" }],
    ["dev", { CI_COMMIT_REF_NAME: "dev" }],
    ["pr7", { CI_COMMIT_REF_NAME: "dev", CI_MERGE_REQUEST_IID: "7" }],
    ["a/b", { BUILD_SOURCEBRANCH: "refs/heads/a/b" }],
    ["pr8", { BUILD_SOURCEBRANCH: "refs/pull/8/merge" }],
    ["dev", { TRAVIS_BRANCH: "dev", TRAVIS_PULL_REQUEST: "false" }],
    ["pr9", {
      CIRCLE_BRANCH: "x",
      CIRCLE_PULL_REQUEST: "https://example.com/a/pull/9",
    }],
    ["pr10", { BITBUCKET_BRANCH: "x", BITBUCKET_PR_ID: "10" }],
    ["dev", { GIT_BRANCH: "origin/dev" }],
    ["dev", { GIT_BRANCH: "refs/remotes/origin/dev" }],
    ["pr11", { BRANCH_NAME: "PR-11", CHANGE_ID: "11" }],
    ["pr12", { BRANCH: "pull/12/head", NETLIFY: "true", REVIEW_ID: "12" }],
    ["pr13", { CI_COMMIT_REF_NAME: "x", CI_EXTERNAL_PULL_REQUEST_IID: "13" }],
    ["pr14", { GIT_BRANCH: "x", ghprbPullId: "14" }],
    ["dev", { BUDDY_RUN_BRANCH: "dev" }],
    ["pr15", { BUDDY_RUN_BRANCH: "x", BUDDY_RUN_PR_NO: "15" }],
    ["pr16", { BUDDY_EXECUTION_PULL_REQUEST_NO: "16" }],
    ["dev", { CF_PAGES_BRANCH: "dev" }],
    ["", { BRANCH: "dev" }],
    ["dev", { VERCEL_GIT_COMMIT_REF: "dev", VERCEL_GIT_PULL_REQUEST_ID: "" }],
  ];
  using repo = await repository();
  const branches = async (environments) =>
    (await factsUnder(repo.root, environments)).map(({ branch }) => branch);
  assertEquals(await branches([cases[2][1]]), ["main"]);
  await repo.git("switch", "--detach");
  assertEquals(
    await branches(cases.map(([, variables]) => variables)),
    cases.map(([branch]) => branch),
  );
});

full.test("a git hook's variables do not mislead a project in a subfolder", async () => {
  using repo = await repository({ "a.txt": "", "app/b.txt": "" });
  assertEquals(
    await factsUnder(repo.path("app"), [
      { GIT_INDEX_FILE: ".git/index" },
      { GIT_DIR: repo.path(".git"), GIT_INDEX_FILE: repo.path(".git/index") },
    ]),
    Array(2).fill(await readGit(repo.root)),
  );
});

Deno.test("the URL holds no credentials and no local path", () => {
  const urls = {
    "https://example.com/a/b.git": "https://example.com/a/b.git",
    "https://token@example.com:8443/a": "https://example.com:8443/a",
    "https://u:p@ss/w?rd#@example.com/a": "",
    "https://example.com/a?token=secret#x": "https://example.com/a",
    "https://example.com/a?user=me@x&token=secret": "",
    "https://u:secret@example.com/@scope/a": "https://example.com/@scope/a",
    "https://example.com/@scope/a": "https://example.com/@scope/a",
    "gcrypt::https://u:secret@example.com/a": "https://example.com/a",
    "ssh://git@[::1]:22/a.git": "ssh://[::1]:22/a.git",
    "git@example.com:a/b.git": "ssh://example.com/a/b.git",
    "example.com:/a@b": "ssh://example.com/a@b",
    "ext::ssh -i /keys/secret host": "",
    "hg::/home/me/a": "",
    "file:///home/me/a": "",
    "file:/home/me/a": "",
    "/home/me@work:x/a": "",
    "../a": "",
    "C:\\Users\\me\\a": "",
    "": "",
  };
  for (const [remote, url] of Object.entries(urls)) {
    assertEquals(publicUrl(remote), url, remote);
  }
});

full.test("without leave to run git, the way out is named", async () => {
  using project = new TestProject();
  const gen = () =>
    project.deno(["run", "-A", "--deny-run", "@talaria/kit/gen"]);
  assertStringIncludes((await gen()).output, "error git-unavailable");
  project.configure({ talaria: { git: false } });
  succeeded(await gen());
});
