import {
  assert,
  assertEquals,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { readGit } from "../../../codegen/base/git.ts";
import { InputError, writeCodeFragment } from "@talaria/kit/tasks";
import { full, succeeded, TestProject } from "../../support/project.ts";
import { codesAt, problems, STRICT } from "./support.ts";

const SOURCES = {
  "attrs.ts": `export enum Level { Low, High }
export enum Color { Red = "red" }
enum Hidden { A }
export const SECOND = 1000;
export interface Shape { a: 1 }
export abstract class Policy {}
export class Retry extends Policy {
  label?: string;
  level: Level = Level.Low;
  readonly fixed: number = 1;
  constructor(readonly times: number, readonly fast: boolean = false, readonly note: string = "") {
    super();
  }
}
export class Values {
  readonly all: unknown[];
  constructor(
    ...all: [boolean, string, bigint, Date, URL, Level, Color, Color, "auto" | number,
      string | number, readonly number[], { on: boolean }, null]
  ) {
    this.all = all;
  }
}
export class Box<T> { constructor(readonly value: T) {} }
export class Handles { constructor(readonly type: abstract new () => object) {} }
export class Cache {
  constructor(readonly name: string, readonly options: { ttl?: number; level?: Level } = {}) {}
}
export class Either {
  readonly value: unknown;
  constructor(on: boolean);
  constructor(count: number, unit: string);
  constructor(...value: unknown[]) { this.value = value; }
}
export class Delay { constructor(readonly of: (attempt: number) => number) {} }
export class Secret { constructor(readonly hidden: Hidden) {} }
export class Closed { private constructor() {} }
`,
  "lib/other.ts": `export default class Retry {}
export class Date {}
`,
  "mapped/mod.ts": "export class Mapped {}\n",
};

const attribute = (name, args, named) => ({
  type: `./attrs.ts#${name}`,
  args,
  named,
});

full.test("attributes.ts holds instances with inferred, declared and literal arguments", async () => {
  const attributes = [
    attribute("Retry", ["$(Times)"], { label: "io */", level: "High" }),
    attribute("Retry", undefined, { note: "true", times: 1 }),
    attribute("Values", [
      "true",
      10,
      "9007199254740993",
      "2024-01-31",
      "https://example.com/#top",
      "Level.High",
      "Red",
      "red",
      "3",
      "3",
      ["1", 2],
      { on: "False" },
      null,
    ]),
    attribute("Box", ["3"]),
    attribute("Box", [{ value: "3", type: "number" }]),
    attribute("Box", [{ value: "./lib/other.ts#Date", type: "class" }]),
    attribute("Box", [{ value: { value: { value: 1 } } }]),
    attribute("Handles", ["./lib/other.ts#default"]),
    attribute("Handles", ["Policy"]),
    attribute("Handles", [{ value: "Map", type: "class" }]),
    attribute("Cache", ["a"], { ttl: "60", level: "High" }),
    attribute("Either", ["2", "s"]),
    attribute("Box", [{
      literal: "{ SECOND, level: Level.High, max: Math.max(1, 2) }",
    }]),
    { type: "mapped#Mapped" },
    attribute("Delay", [{ literal: "(attempt) => attempt * SECOND" }]),
  ];
  using project = new TestProject({
    ...SOURCES,
    "app.ts":
      `import { attributes, lookupAttribute, lookupAttributes } from "./generated/attributes.ts";
import { Closed, Delay, Policy, Retry, Secret } from "./attrs.ts";
const times: number = attributes[0].times;
const first: Retry | undefined = lookupAttribute(Retry);
for (const each of attributes) {
  console.log(Deno.inspect(each, { breakLength: Infinity, compact: true }).replace(/URL \\{[^}]*href: (".*?")[^}]*\\}/, "$1").replace(/\\s+/g, " "));
}
console.log(times, first === attributes[0], lookupAttributes(Policy).length);
console.log(lookupAttribute(Secret), lookupAttribute(Delay)?.of(2), Closed.name);
`,
  }, {
    name: "@acme/shop",
    version: "1.0.0",
    exports: "./generated/attributes.ts",
    imports: { mapped: "./mapped/mod.ts" },
    compilerOptions: { ...STRICT, erasableSyntaxOnly: false },
    talaria: { properties: { Times: "3" }, sources: ["app.ts"], attributes },
  });
  assertEquals(await problems(project), []);
  assertEquals((await project.runScript('import "./app.ts";')).split("\n"), [
    'Retry { times: 3, fast: false, note: "", label: "io */", level: 1, fixed: 1 }',
    'Retry { times: 1, fast: false, note: "true", label: undefined, level: 0, fixed: 1 }',
    'Values { all: [ true, "10", 9007199254740993n, 2024-01-31T00:00:00.000Z, "https://example.com/#top", 1, "red", "red", 3, "3", [ 1, 2 ], { on: false }, null ] }',
    'Box { value: "3" }',
    "Box { value: 3 }",
    "Box { value: [class Date] }",
    "Box { value: { value: 1 } }",
    "Handles { type: [class Retry] }",
    "Handles { type: [class Policy] }",
    "Handles { type: [Function: Map] }",
    'Cache { name: "a", options: { ttl: 60, level: 1 } }',
    'Either { value: [ 2, "s" ] }',
    "Box { value: { SECOND: 1000, level: 1, max: 2 } }",
    "Mapped {}",
    "Delay { of: [Function (anonymous)] }",
    "3 true 2",
    "undefined 2000 Closed",
  ]);
  await project.assertClean();
  succeeded(await project.deno(["check", "app.ts"]));

  // A change of the constructor alone is noticed.
  project.write({
    "attrs.ts": SOURCES["attrs.ts"].replace("times: number", "times: boolean"),
  });
  assertEquals((await problems(project))[0].code, "attribute-argument");
});

Deno.test("an argument that does not fit is an error at its place", async () => {
  const cases = [
    ["attribute-argument three", attribute("Retry", ["three"])],
    ["attribute-argument {", attribute("Retry")],
    ["attribute-argument extra", attribute("Retry", [1, true, "", "extra"])],
    ["attribute-argument level", attribute("Retry", [1], { level: "Hihg" })],
    ["attribute-argument lable", attribute("Retry", [1], { lable: "a" })],
    ["attribute-argument fixed", attribute("Retry", [1], { fixed: 2 })],
    ["attribute-argument times", attribute("Retry", [1], { times: 2 })],
    ["attribute-argument ttl", attribute("Cache", ["a"], { ttl: "soon" })],
    [
      "attribute-argument {",
      attribute("Retry", [{ value: 1, type: "string" }]),
    ],
    ["attribute-argument {", attribute("Retry", [{ literal: '"a" + 1' }])],
    ["attribute-argument {", attribute("Box", [{ literal: "nowhere" }])],
    ["attribute-argument Retry", attribute("Handles", ["Retry"])],
    ["attribute-argument {", attribute("Policy")],
    ["attribute-argument {", attribute("Closed")],
    [
      "value-not-convertible value",
      attribute("Retry", [{ value: "x", type: "number" }]),
    ],
    ["literal-syntax literal", attribute("Retry", [{ literal: "1 +" }])],
    ["attribute-not-exported {", attribute("Secret", ["A"])],
    ["attribute-class Nope", attribute("Handles", ["Nope"])],
    ["attribute-class type", attribute("Rerty")],
    ["attribute-class type", attribute("Shape")],
    ["attribute-class type", attribute("SECOND")],
    ["attribute-class type", { type: "./missing.ts#A" }],
    ["attribute-class type", { type: "unmapped#A" }],
    ["attribute-class type", { type: "./attrs.ts" }],
    ["config-missing-key {", { args: [] }],
    ["config-unknown-key arguments", { type: "Map", arguments: [] }],
  ];
  using project = new TestProject(SOURCES, {
    talaria: { attributes: cases.map(([, attribute]) => attribute) },
  });
  const found = (await problems(project)).sort((a, b) => a.line - b.line);
  assertEquals(codesAt(project, found), cases.map(([expected]) => expected));
  assertStringIncludes(found[0].message, "parameter of type 'number'");
  assertStringIncludes(found[3].hint, 'Did you mean "High"?');
  assertStringIncludes(found[4].hint, 'Did you mean "label"?');
  assertStringIncludes(found.at(-3).hint, '"./attrs.ts#default"');
  assert(!project.has("generated"));
});

full.test("a class may come from npm, JavaScript or a namespace, and import the output", async () => {
  using project = new TestProject({
    "plain.js": `export class Plain {
  /** @param {number} size */
  constructor(size) { this.size = size; }
}`,
    "attrs.ts": `import { Info } from "./generated/this_assembly.ts";
export namespace Web {
  export class Ports {
    all: unknown[];
    constructor(...ports: number[]) { this.all = [Info.version, ...ports]; }
    set secure(on: boolean) { this.all.push(on); }
  }
}`,
  }, {
    imports: { rxjs: "npm:rxjs@^7.5.0" },
    talaria: {
      attributes: [
        { type: "rxjs#BehaviorSubject", args: ["3"] },
        { type: "plain.js#Plain", args: ["3"] },
        attribute("Web.Ports", ["80", "443"], { secure: "true" }),
      ],
    },
  });
  assertEquals(await problems(project), []);
  assertEquals(
    await project.runScript(
      `import { attributes } from "./generated/attributes.ts";
      const [subject, plain, ports] = attributes;
      console.log(JSON.stringify([subject.value, plain.size, ports.all]));`,
    ),
    '["3",3,["0.0.0",80,443,true]]',
  );
});

Deno.test("an empty list writes no attributes.ts", async () => {
  using project = new TestProject({}, { talaria: { attributes: [] } });
  assertEquals(await problems(project), []);
  assert(!project.has("generated/attributes.ts"));
});

full.test("writeCodeFragment writes a file that runs and outlives gen", async () => {
  using project = new TestProject(SOURCES);
  await project.git("init");
  await project.git("add", ".");
  await project.git("commit", "-m", "Start");
  const file = "generated/policies.ts";
  const write = (Times) =>
    writeCodeFragment(file, [
      attribute("Retry", ["$(Times)"]),
      attribute("Box", [[1n, NaN]]),
    ], { cwd: project.path("lib"), properties: { Times } });
  assertEquals(await write("2"), { path: project.path(file), changed: true });
  assertEquals((await write("2")).changed, false);
  assertEquals((await write("5")).changed, true);
  assertEquals((await readGit(project.root)).isDirty, false);

  assertEquals(await problems(project), []);
  assertEquals(await problems(project, { clean: true }), []);
  assertEquals(
    await project.runScript(`import { attributes } from "./${file}";
      console.log(attributes[0].times, attributes[1].value);`),
    "5 [ 1n, NaN ]",
  );
  await project.assertClean();
});

Deno.test("writeCodeFragment refuses bad input and files that are not its own", async () => {
  using project = new TestProject({ ...SOURCES, "mine.ts": "// Mine\n" });
  await problems(project);
  async function refusal(file, attributes) {
    const { diagnostics } = await assertRejects(
      () => writeCodeFragment(file, attributes, { cwd: project.root }),
      InputError,
    );
    return diagnostics.map(({ code, line }) => `${code} ${line}`);
  }
  assertEquals(
    await refusal("mine.ts", [
      attribute("Retry", [1]),
      attribute("Retry", ["x"]),
    ]),
    ["output-hand-written 1", "attribute-argument 2"],
  );
  assertEquals(project.read("mine.ts"), "// Mine\n");
  assertEquals(await refusal("generated/this_assembly.ts", []), [
    "output-hand-written 1",
  ]);
  assertEquals(await refusal("a.js", "Retry"), [
    "fragment-extension 1",
    "config-wrong-type 1",
  ]);
  assert(!project.has("a.js"));
});
