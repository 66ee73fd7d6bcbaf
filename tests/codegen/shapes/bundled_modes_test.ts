import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { generated, outcome } from "../../support/outcome.ts";
import { full, succeeded, TestProject } from "../../support/project.ts";
import { viteBundle } from "../../support/vite.ts";

const ALL = "coerce encode jsonSchema";
const USED = { talaria: { shapes: { modes: "used" } } };
const FROM = 'from "./generated/factories.ts"';

// A script that uses `$`, the modes that it then has, and any further script.
const USES = [
  ["$.create(1); $.tryCreate(1, { strict: true }); $.is(1); $.name", ""],
  ["let copy: typeof $; $?.createMany([])", ""],
  ["$.create(1, { coerce: true })", "coerce"],
  ["$.tryCreate(1, options)", "coerce"],
  ["$.create(1, { strict: true, ...options })", "coerce"],
  ["$.create(...all)", "coerce"],
  ["[1].map($.create)", "coerce"],
  ["($ as never)!.encode(1)", "encode"],
  ["const chosen = on ? $ : other; chosen.jsonSchema()", "jsonSchema"],
  ["const { encode } = $", ALL],
  ['$["encode"](1)', ALL],
  ['$["~standard"].validate(1)', ALL],
  ["validator($.coercing)", ALL],
  ["validator($)", ALL],
  ["new Form({ schema: $ })", ALL],
  ["export default $", ALL],
  ["export const get = () => $", ALL],
  ["for (const each of [$]) each.create(1)", ALL],
  ["const all = { $ }; all.$.encode(1)", ALL],
  ["namespace Inner { export const inner = $ }", ALL],
  ["const a = [$]; { const a2 = [a]; { const a = [a2] } }", ALL],
  ["$.create(1)", "encode", `import { $ as own } ${FROM}; own.encode(1)`],
  ["$.create(1)", "encode", `import * as f ${FROM}; f.$.encode(1)`],
  [
    "$.create(1)",
    "encode",
    'const { $: own } = await import("./generated/factories.ts"); own.encode(1)',
  ],
  ["export { $ }", "encode", 'import { $ } from "./#.ts"; $.encode(1)'],
  [
    "export { $ as renamed# }",
    "jsonSchema",
    'import { renamed# } from "./#.ts"; renamed#.jsonSchema()',
  ],
  [
    "export const list# = [withResult($, $)] as const",
    "",
    `import { httpClient as connect } from "@talaria/kit/http";
    import { list# } from "./#.ts";
    connect("/", { send: [...list#], headers() {} })`,
  ],
  [
    "export const list# = [$]",
    ALL,
    `import { httpClient } from "./own.ts"; import { list# } from "./#.ts";
    httpClient("/", { send: list# })`,
  ],
  ['httpClient("/", { send: [$], headers() { this.send } })', ALL],
  ["", ALL],
];

/** A test is no script, so what it calls counts for nothing. */
const PROBE = `import * as f ${FROM};
const calls = {
  coerce: (factory) => factory.create({ size: "1" }, { coerce: true }).size,
  encode: (factory) => factory.encode({ size: 1 }).size,
  jsonSchema: (factory) => factory.jsonSchema().required.length,
};
function has(factory, mode) {
  try {
    return calls[mode](factory) === 1;
  } catch (error) {
    if (!/^TypeError: Cannot use .*talaria.shapes.modes/.test(error)) throw error;
  }
}
console.log(JSON.stringify(Object.fromEntries(
  Object.entries(f).filter(([name]) => name.endsWith("Factory")).map(([name, factory]) =>
    [name, Object.keys(calls).filter((mode) => has(factory, mode)).join(" ")]
  ),
)));`;

const run = async (project, file) =>
  succeeded(await project.deno(["run", file]));

const bundle = async (project, file) =>
  succeeded(await project.deno(["bundle", "--minify", file])).stdout;

async function modesIn(project, code) {
  project.write({ "dist/probe.js": code });
  return JSON.parse((await run(project, "dist/probe.js")).stdout);
}

full.test("a bundled factory has the modes that the project can call, and an unbundled one all", async () => {
  const files = { "probe_test.ts": PROBE, "own.ts": "export let httpClient;" };
  for (const [index, [use, , other]] of USES.entries()) {
    const fill = (text) =>
      text.replaceAll("$", `T${index}Factory`).replaceAll("#", `u${index}`);
    files[`u${index}.ts`] = fill(`import { $ } ${FROM};
      import { httpClient, withResult } from "@talaria/kit/http";
      /** @shape */ export interface T${index} { size: number }
      ${use}`);
    // JavaScript is no source, and counts all the same.
    if (other) files[`other${index}.js`] = fill(other);
  }
  using project = new TestProject(files, USED);
  await generated(project);
  const byUse = (modes) =>
    USES.map(([use, , other], at) => [use, other, modes[`T${at}Factory`]]);
  const expected = USES.map(([use, modes, other]) => [use, other, modes]);
  for (const build of [bundle, viteBundle]) {
    const code = await build(project, "probe_test.ts");
    assertEquals(byUse(await modesIn(project, code)), expected);
  }
  const { stdout, stderr } = await run(project, "probe_test.ts");
  assertEquals([...new Set(Object.values(JSON.parse(stdout)))], [ALL]);
  assertEquals(stderr, "");
});

const PAGE = {
  "model.ts": `/** @shape */ export interface Page { size: number }
    /** @shape */ export interface Spare { size: number }`,
  "page.ts": `import { PageFactory } ${FROM};
    console.log(PageFactory.create({ size: 1 }));`,
  "probe_test.ts": PROBE,
};

full.test("the config says what code outside the project may call", async () => {
  const exported = { name: "@a/b", exports: "./page.ts" };
  for (
    const [modes, config, PageFactory, SpareFactory] of [
      [undefined, {}, "jsonSchema", ALL],
      ["used", {}, "", ALL],
      ["used", exported, ALL, ALL],
      [["encode"], exported, "encode", "encode"],
    ]
  ) {
    using project = new TestProject(PAGE, {
      ...config,
      talaria: { shapes: { modes } },
    });
    await generated(project);
    assertEquals(
      await modesIn(project, await bundle(project, "probe_test.ts")),
      { PageFactory, SpareFactory },
    );
  }
});

full.test("a page holds no code for the modes that it leaves unused", async () => {
  using project = new TestProject(PAGE, USED);
  const marks = async () => {
    await generated(project);
    const pages = [bundle, viteBundle].map((each) => each(project, "page.ts"));
    return (await Promise.all(pages)).map((code) =>
      ["passedOn", "JSON can carry", "draft-07"]
        .filter((words) => code.includes(words)).length
    );
  };
  assertEquals(await marks(), [0, 0]);
  project.write({ "Form.vue": '<Form :schema="PageFactory" />' });
  assertEquals(await marks(), [3, 3]);
  project.remove("Form.vue");
  project.write({ "index.html": "<script>PageFactory.encode(page)</script>" });
  assertEquals(await marks(), [3, 3]);
});

full.test("an unbundled page warns once of a mode that its bundle would lack", async () => {
  using project = new TestProject({
    ...PAGE,
    "page_test.ts":
      'globalThis.document = {}; await import("./probe_test.ts");',
  }, { talaria: { shapes: { modes: ["coerce", "jsonSchema"] } } });
  await generated(project);
  const { stderr } = await run(project, "page_test.ts");
  assertEquals(stderr.match(/would lack \w+/g), ["would lack encode"]);
});

Deno.test("a module that is taken whole keeps every mode", async () => {
  using project = new TestProject(PAGE, {
    ...USED,
    imports: { "#shapes": "./generated/factories.ts" },
  });
  const isLean = async (script, others) => {
    project.write({ "other.js": script, ...others });
    await generated(project);
    return project.read("generated/factories.ts").includes("lendAllModes");
  };
  const barrels = {
    "api/index.ts": 'export * from "../generated/factories.ts";',
    "named.ts": `export { PageFactory } ${FROM};`,
  };
  for (
    const script of [
      `import * as f ${FROM}; Object.values(f)`,
      `import * as f ${FROM}; f[name].encode(1)`,
      `import * as f ${FROM}; export { f }`,
      `export * as f ${FROM}`,
      'import * as f from "#shapes"; use(f)',
      'import * as f from "@/api"; use(f)',
      'import*as f from"./named.ts";use(f)',
      'import("./generated/factories.ts").then(use)',
      'const { ...all } = await import("./named.ts")',
      'const f = await import(/* lazy */ "./named.ts"); use(f)',
    ]
  ) assert(!await isLean(script, barrels), script);
  for (
    const script of [
      'import * as model from "./model.ts"; use(model)',
      'lazy(() => import("./page.ts"))',
      'const f = await import("./named.ts"); f.PageFactory.is(1)',
      `import { PageFactory } ${FROM}; use(PageFactory, { vendor: "talaria" })`,
    ]
  ) assert(await isLean(script), script);
});

Deno.test("Dynamically and mapper count as uses of their classes", async () => {
  using project = new TestProject({
    "main.ts": `import { Dynamically, mapper } ${FROM};
      export class Ping { static readonly messageName = "Ping"; size = 1 }
      new Bus({ mapper });
      Dynamically.create(Ping, {}, { strict: true });`,
  }, USED);
  const modes = async () => {
    await generated(project);
    return project.read("generated/factories.ts")
      .match(/\b(?:coerce|encode|jsonSchema)(?=:)/g);
  };
  assertEquals(await modes(), null);
  project.write({
    "form.js": `import { Dynamically } ${FROM}; Dynamically.create(a, b, c);`,
  });
  assertEquals(await modes(), ["coerce"]);
});

Deno.test("a wrong value of modes is reported", async () => {
  for (const modes of ["encode", ["used"], true]) {
    using project = new TestProject(PAGE, { talaria: { shapes: { modes } } });
    const { diagnostics: [{ message }] } = await outcome(project);
    assertStringIncludes(message, "talaria.shapes.modes");
  }
});
