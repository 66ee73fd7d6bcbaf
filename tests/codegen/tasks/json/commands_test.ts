import { assertEquals, assertStringIncludes } from "@std/assert";
import { full, TestProject } from "../../../support/project.ts";

const TEXT = `{
  "name": "a \\"b\\" %s",
  "empty": "",
  "big": 9007199254740993,
  "list": [
    1.0, // one
  ]
}
`;

full.test("gen peek", async () => {
  using project = new TestProject({ "a.json": TEXT });
  const peek = async (args, options) => {
    const { code, stdout } = await project.gen(["peek", ...args], options);
    return [code, stdout];
  };
  assertEquals(await peek(["a.json", "$.*"]), [
    0,
    'a "b" %s\n\n9007199254740993\n[1.0]\n',
  ]);
  assertEquals(await peek(["-", "$.empty", "--empty=-"], { stdin: TEXT }), [
    0,
    "-\n",
  ]);
  assertEquals(await peek(["a.json", "$.none", "--empty=-"]), [1, ""]);
  assertEquals(await peek(["--text", "[[1.0 ]]", "$[0]", "--json"]), [
    0,
    '[\n  {"path":"$[0]","value":[1.0],"raw":"[1.0 ]"}\n]\n',
  ]);
  assertEquals(await peek(["a.json"]), [2, ""]);
});

full.test("gen poke", async () => {
  using project = new TestProject({ "a.json": '{ "port": "80" }' });
  const poke = (args, options) => project.gen(["poke", ...args], options);
  for (
    const [args, report] of [
      [["$.port", "81"], `$['port'] = "81"\n`],
      [["$.l", "-1", "'2'", "-q"], ""],
      [["$.o", "-p", "a=1", "-p", "b=c=d"], `$['o'] = {"a":1,"b":"c=d"}\n`],
      [
        ["$.l[^1]", "--raw", "{}", "--json"],
        `[\n  {"path":"$['l'][2]","value":{},"raw":"{}"}\n]\n`,
      ],
    ]
  ) assertEquals((await poke(["a.json", ...args])).output, report);
  const expected =
    '{ "port": "81", "l": [-1, "2", {}], "o": { "a": 1, "b": "c=d" } }';
  assertEquals(project.read("a.json"), expected);

  const piped = await poke(["-", "$[0]", "2"], { stdin: "[1]\r\n" });
  assertEquals([piped.stdout, piped.stderr], ["[2]\r\n", "$[0] = 2\n"]);
  assertEquals((await poke(["--text", "[1]", "$[1]", "2"])).stdout, "[1, 2]");

  const refused = await poke(["a.json", "$.l[9]", "1"]);
  assertEquals(refused.code, 1);
  assertStringIncludes(refused.stderr, "a.json:1:22: error poke-index-range");
  for (const args of [[], ["-p", "a"], ["-p", "a=1", "-p", "a=2"]]) {
    assertEquals((await poke(["a.json", "$.x", ...args])).code, 2);
  }
  assertEquals(project.read("a.json"), expected);
});

Deno.test("pokes of one file at once lose no edit", async () => {
  using project = new TestProject({ "a.json": "[]" });
  const workers = [0, 1, 2].map(() =>
    new Worker(import.meta.resolve("./poking_worker.ts"), { type: "module" })
  );
  const allAnswer = () =>
    Promise.all(
      workers.map((worker) =>
        new Promise((resolve) => worker.onmessage = resolve)
      ),
    );
  await allAnswer();
  for (const worker of workers) worker.postMessage(project.path("a.json"));
  await allAnswer();
  assertEquals(JSON.parse(project.read("a.json")).length, 300);
});

full.test("under a heap of 1 GB, a value beside millions is read, and they are refused", async () => {
  using project = new TestProject({
    "a.json": `{"v":1,"rows":[${"0,".repeat(3e6)}0]}`,
  });
  const env = { DENO_V8_FLAGS: "--max-old-space-size=1024" };
  const peek = (query) => project.gen(["peek", "a.json", query], { env });
  assertEquals((await peek("$.v")).output, "1\n");
  const { code, stderr } = await peek("$..v");
  assertStringIncludes(stderr, "error json-too-large");
  assertEquals(code, 1);
});
