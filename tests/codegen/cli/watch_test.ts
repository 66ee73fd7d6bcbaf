import { assertStringIncludes } from "@std/assert";
import { Folder, REPOSITORY, TestProject } from "../../support/project.ts";

const PATIENCE_MS = 60_000;

/** Starts `gen --watch`; `expect(text)` waits for that text in what it prints next. */
function startWatching(project, entry = ["@talaria/kit/gen"]) {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", ...entry, "--watch"],
    cwd: project.root,
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  let unread = "";
  const reading = [child.stdout, child.stderr].map(async (stream) => {
    for await (const text of stream.pipeThrough(new TextDecoderStream())) {
      unread += text;
    }
  });
  return {
    async expect(text) {
      const isDone = () => unread.includes(text) && unread.includes("Watching");
      for (
        const started = Date.now();
        !isDone() && Date.now() - started < PATIENCE_MS;
      ) {
        await new Promise((wake) => setTimeout(wake, 20));
      }
      assertStringIncludes(unread, text);
      unread = "";
    },
    async [Symbol.asyncDispose]() {
      child.kill();
      await Promise.all([child.status, ...reading]);
    },
  };
}

Deno.test("--watch survives errors, and picks up new files and files outside the project", async () => {
  using outside = new Folder({
    "dist/app/host.json": { port: 8001 },
    "linked/motto.txt": "swift",
  });
  const talaria = {
    constants: {
      Port: { json: outside.path("dist/app/host.json"), query: "$.port" },
    },
  };
  using project = new TestProject({}, { talaria });
  await using watcher = startWatching(project);
  const output = () => project.read("generated/this_assembly.ts");
  await watcher.expect("1 written");

  project.write({ "assets/new/fresh.txt": "x" });
  await watcher.expect("1 written");
  assertStringIncludes(output(), "fresh");

  project.write({ "deno.json": "{ broken" });
  await watcher.expect("json-syntax");
  project.configure({ version: "7.7.7", talaria });
  await watcher.expect("1 written");
  assertStringIncludes(output(), "7.7.7");

  outside.write({ "dist/app/host.json": { port: 8002 } });
  await watcher.expect("1 written");
  assertStringIncludes(output(), "8002");

  outside.remove("dist");
  await watcher.expect("file-not-found");
  outside.write({ "dist/app/host.json": { port: 8003 } });
  await watcher.expect("1 written");
  assertStringIncludes(output(), "8003");

  Deno.mkdirSync(project.path("assets/empty"));
  // The run that follows the watcher's own writes must not be the one to find it.
  await new Promise((wake) => setTimeout(wake, 500));
  Deno.symlinkSync(
    outside.path("linked/motto.txt"),
    project.path("assets/empty/motto.txt"),
    { type: "file" },
  );
  await watcher.expect("1 written");
  outside.write({ "linked/motto.txt": "steady" });
  await watcher.expect("1 written");
  assertStringIncludes(output(), "steady");
});

Deno.test("--watch follows an edited type, and a package that an install replaces", async () => {
  const shape = (field) => ({
    "a.ts": `import type { Options } from "dep";
/** @shape */ export interface Settings { ${field}: Options }`,
  });
  using project = new TestProject({
    ...shape("first"),
    "package.json": {},
    "node_modules/dep/index.d.ts": "export interface Options { old: 1 }",
    "node_modules/.staged/index.d.ts": "export interface Options { fresh: 1 }",
  });
  // This node_modules holds none of the generator's own packages.
  await using watcher = startWatching(project, [
    `--config=${REPOSITORY}/deno.json`,
    `${REPOSITORY}/gen.ts`,
  ]);
  const output = () => project.read("generated/factories.ts");
  await watcher.expect("2 written");

  project.write(shape("second"));
  await watcher.expect("1 written");
  assertStringIncludes(output(), "second");

  Deno.renameSync(
    project.path("node_modules/dep"),
    project.path("node_modules/.old"),
  );
  Deno.renameSync(
    project.path("node_modules/.staged"),
    project.path("node_modules/dep"),
  );
  await watcher.expect("1 written");
  assertStringIncludes(output(), "fresh");
});

Deno.test("--watch follows a commit and a tag in a repository above the project", async () => {
  using repository = new Folder();
  using template = new TestProject();
  repository.write({
    "app/deno.json": template.read("deno.json"),
    "app/deno.lock": template.read("deno.lock"),
  });
  await repository.git("init");
  await using watcher = startWatching({ root: repository.path("app") });
  await watcher.expect("1 written");
  const output = () => repository.read("app/generated/this_assembly.ts");
  const until = async (text) => {
    while (!output().includes(text)) await watcher.expect("1 written");
  };
  await repository.git("commit", "--allow-empty", "-m", "Start");
  await until(await repository.git("rev-parse", "HEAD"));
  await repository.git("tag", "release/first");
  await until("release/first");
});
