// Whole processes: the generator against `deno check` and `tsc --noEmit` on the
// same files, and an edit under `--watch` against a new process.

import { REPOSITORY, succeeded, TestProject } from "../support/project.ts";

/** Five types, which use those of an earlier file. */
function source(n) {
  const earlier = n >> 1;
  return `${
    n === 0 ? "" : `import type { Order${earlier} } from "./file${earlier}.ts";`
  }
/** @shape */ export enum Status${n} { Open = "open", Paid = "paid", Sent = "sent${n}" }
/** @shape */ export interface Address${n} {
  /** @minLength 1 */ street: string;
  city: string; zip?: string; tags: string[]; extra: Record<string, number>;
}
/** @shape */ export class Item${n} {
  note?: string;
  constructor(readonly sku: string, /** @minimum 0 */ readonly price: number, readonly count = 1) {}
}
/** @shape */ export type Event${n} =
  | { type: "added"; item: Item${n} }
  | { type: "moved"; to: Address${n} }
  | { type: "closed"; at: Date };
/** @shape */ export class Order${n} {
  constructor(
    readonly id: string, readonly status: Status${n}, readonly items: Item${n}[],
    readonly events: Event${n}[], readonly parent: Order${earlier} | null,
  ) {}
}
`;
}

function projectOf(files, config) {
  const project = new TestProject(files, config);
  addEventListener("unload", () => project[Symbol.dispose]());
  return project;
}

function projectWithTypes(count) {
  return projectOf({
    ...Object.fromEntries(
      Array.from(
        { length: count / 5 },
        (_, n) => [`src/file${n}.ts`, source(n)],
      ),
    ),
    "tsconfig.json": {
      compilerOptions: {
        strict: true,
        lib: ["esnext"],
        types: [],
        allowImportingTsExtensions: true,
        skipLibCheck: true,
      },
      include: ["src"],
    },
  });
}

/** A copy of the example, which has handlers, shapes, strings and two bridges. */
function shopProject() {
  const files = {};
  const copy = (folder) => {
    for (const { name, isFile } of Deno.readDirSync(`${SHOP}/${folder}`)) {
      const path = `${folder}/${name}`;
      if (isFile) files[path] = Deno.readFileSync(`${SHOP}/${path}`);
      else copy(path);
    }
  };
  for (const { name, isDirectory } of Deno.readDirSync(SHOP)) {
    if (isDirectory && !/^(?:\.|generated)/.test(name)) copy(name);
  }
  const config = JSON.parse(Deno.readTextFileSync(`${SHOP}/deno.json`));
  return projectOf(files, { ...config, links: [REPOSITORY] });
}

/** Starts `gen --watch`, and gives a function that waits for its next result. */
function startWatching(project) {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "@talaria/kit/gen", "--watch", "--json"],
    cwd: project.root,
    stdout: "piped",
  }).spawn();
  child.unref();
  // It must end before its folder goes.
  addEventListener("beforeunload", () => child.kill());
  const reader = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
  return async () => {
    child.ref();
    let line = "";
    while (!line.endsWith("\n")) line += (await reader.read()).value;
    if (!JSON.parse(line).ok) throw new Error(line);
    child.unref();
  };
}

const pause = (ms) => new Promise((wake) => setTimeout(wake, ms));

const SHOP = `${REPOSITORY}/examples/shop`;
const shop = shopProject();
const [fresh, watched] = [projectWithTypes(500), projectWithTypes(500)];
// A run trusts the times of a file once it is two seconds old, as a user's files are.
await pause(2100);
let edits = 0;

/** Times `run` after an edit. Each edit is new, so that no cache has seen it. */
function afterEdit(options, edit, run) {
  Deno.bench(options, async (timer) => {
    await edit();
    timer.start();
    await run();
    timer.end();
  });
}

{
  const handlers = shop.read("src/handlers.ts");
  const edit = async () => {
    if (!shop.has("generated")) succeeded(await shop.gen());
    shop.write({
      "src/handlers.ts": `${handlers}\nexport const edit = ${++edits};\n`,
    });
  };
  const runs = { group: "small project, one handler edited", n: 5, warmup: 1 };
  afterEdit(
    { name: "small: deno check", baseline: true, ...runs },
    edit,
    async () => succeeded(await shop.deno(["check", "src"])),
  );
  afterEdit(
    { name: "small: gen", ...runs },
    edit,
    async () => succeeded(await shop.gen()),
  );
}

{
  const edit = (project) =>
    project.write({
      "src/file7.ts": source(7).replace("city:", `city${++edits}:`),
    });
  const group = "500 types, one edited";
  afterEdit(
    { name: "500: gen", group, baseline: true, n: 3, warmup: 1 },
    () => edit(fresh),
    async () => succeeded(await fresh.gen()),
  );
  let nextResult;
  afterEdit(
    { name: "500: gen --watch", group, n: 15, warmup: 5 },
    async () => {
      if (!nextResult) await (nextResult = startWatching(watched))();
      // The watcher looks once more at what it wrote.
      await pause(200);
      edit(watched);
    },
    () => nextResult(),
  );
}

for (const [types, n] of [[1_000, 3], [10_000, 1]]) {
  const project = projectWithTypes(types);
  const runs = { group: `${types} types`, n, warmup: n >> 1 };
  Deno.bench(
    { name: `${types}: tsc --noEmit`, baseline: true, ...runs },
    async () => {
      succeeded(
        await project.deno([
          "run",
          "-A",
          "npm:typescript@6.0.3/tsc",
          "--noEmit",
        ]),
      );
    },
  );
  afterEdit(
    { name: `${types}: gen, with nothing stored`, ...runs },
    () => {
      for (const name of ["generated", ".talaria"]) {
        if (project.has(name)) project.remove(name);
      }
    },
    async () => succeeded(await project.gen()),
  );
}
