import { assert, assertEquals } from "@std/assert";
import { full, succeeded, TestProject } from "../../support/project.ts";
import { codesAt, generated, OUTPUT, problems, PUBLISHED } from "./support.ts";

async function commitAll(project) {
  await project.git("init");
  await project.git("add", ".");
  await project.git("commit", "--allow-empty", "-m", "Change");
  return await project.git("rev-parse", "HEAD");
}

full.test("a project with no talaria section gets Info and Git, and imports nothing", async () => {
  using project = new TestProject({}, { ...PUBLISHED, description: "Sells" });
  const commit = await commitAll(project);
  const { ThisAssembly, Info, Git } = await generated(project);
  assertEquals(ThisAssembly, { Info, Git });
  assertEquals(Info, {
    name: "@acme/shop",
    version: "1.2.3",
    informationalVersion: `1.2.3+${commit.slice(0, 9)}`,
    title: "@acme/shop",
    description: "Sells",
    company: "",
    product: "@acme/shop",
    copyright: "",
    configuration: "Debug",
  });
  assertEquals([Git.commit, Git.sha], [commit, commit.slice(0, 9)]);
  assert(!/^import /m.test(project.read(OUTPUT)));
  assert(!project.read(OUTPUT).includes(project.root));
  assertEquals((await generated(project)).Git.isDirty, false);

  project.write({
    "app.ts": `import { Git, Info } from "./${OUTPUT}";
export const version: "1.2.3" = Info.version;
export const commit: "${commit}" = Git.commit;
export const sameOnEveryBuild: boolean[] = [
  Git.branch === "other",
  Git.tag === "v9",
  Git.sha === "",
  Git.url === "u",
  Git.commitDate === "",
  Git.isDirty === true,
  Info.informationalVersion === "",
  Info.configuration === "Release",
];
`,
  });
  await project.assertClean("app.ts", "generated");
});

Deno.test("Info falls back on package.json, and follows a change in it", async () => {
  const manifest = { name: "shop", version: "1.2.3", description: "Sells" };
  using project = new TestProject({ "package.json": manifest });
  const read = async () => {
    const { name, version, description } = (await generated(project)).Info;
    return { name, version, description };
  };
  assertEquals(await read(), manifest);
  project.write({ "package.json": { ...manifest, name: "mall" } });
  assertEquals(await read(), { ...manifest, name: "mall" });
  project.configure({ version: "2.0.0" });
  assertEquals(await read(), { ...manifest, name: "mall", version: "2.0.0" });
  project.configure({ talaria: { info: { version: "3.0.0" } } });
  assertEquals((await read()).version, "3.0.0");
});

Deno.test("info fills Info in, from a deno.jsonc too, and properties stamp it", async () => {
  using project = new TestProject({
    "deno.jsonc": `// A comment
      { "name": "a", "version": "1.0.0", "talaria": { "info": {
        "name": "b", "title": "T", "description": "D", "company": "C", "product": "P",
        "copyright": "© $(Version)", "version": "1.1.0", "configuration": "Test",
      } } }`,
  });
  project.remove("deno.json");
  assertEquals((await generated(project)).Info, {
    name: "b",
    version: "1.1.0",
    informationalVersion: "1.1.0",
    title: "T",
    description: "D",
    company: "C",
    product: "P",
    copyright: "© 1.0.0",
    configuration: "Test",
  });
  const sha = (await commitAll(project)).slice(0, 9);
  const properties = { Version: "2.0.0+ci", Configuration: "Release" };
  const { Info } = await generated(project, { properties });
  assertEquals(
    [Info.version, Info.informationalVersion, Info.configuration],
    ["2.0.0+ci", `2.0.0+ci.${sha}`, "Release"],
  );
});

full.test("-p Version stamps a build, and info may build on it", async () => {
  using project = new TestProject({}, {
    talaria: { info: { version: "$(Version)-beta" } },
  });
  succeeded(await project.gen(["-p", "Version=2.0.0"]));
  assertEquals(
    await project.runScript(
      `import { Info } from "./${OUTPUT}"; console.log(Info.version);`,
    ),
    "2.0.0-beta",
  );
});

Deno.test("Git and Info can be turned off", async () => {
  using project = new TestProject({}, { talaria: { git: false } });
  await commitAll(project);
  const { ThisAssembly } = await generated(project);
  assertEquals(Object.keys(ThisAssembly), ["Info"]);
  assertEquals(ThisAssembly.Info.informationalVersion, "0.0.0");
  project.configure({ talaria: { git: false, info: false } });
  assertEquals((await generated(project)).ThisAssembly, {});
});

Deno.test("--check passes over git state, and over nothing that looks like it", async () => {
  const configure = (fake, company = "Acme") =>
    project.configure({
      talaria: {
        info: { company },
        constants: {
          informationalVersion: fake[0],
          "Git.branch": fake[1],
          Code: {
            literal: `\`\nexport const Git = {\n  commit: ${fake[2]}\n\``,
          },
        },
      },
    });
  const check = async () =>
    (await problems(project, { check: true })).map(({ code }) => code);
  using project = new TestProject();
  configure("aaa");
  await generated(project);

  await commitAll(project);
  await project.git("switch", "-c", "other");
  await project.git("tag", "v1");
  await project.git("remote", "add", "origin", "https://example.com/a.git");
  project.write({ "new.txt": "" });
  assertEquals(await check(), []);

  for (const fake of ["baa", "aba", "aab"]) {
    configure(fake);
    assertEquals(await check(), ["output-stale"], fake);
  }
  configure("aaa", "Other");
  assertEquals(await check(), ["output-stale"]);
});

Deno.test("one section's errors do not hide another's", async () => {
  using project = new TestProject({}, {
    talaria: {
      info: { compny: "Acme" },
      git: "yes",
      project: ["Nope"],
      metadata: { A: { json: "missing.json" }, B: "$(HOME)" },
      constants: { C: { folders: "missing" } },
      resources: { items: { "missing.png": {} } },
    },
  });
  assertEquals(codesAt(project, await problems(project)), [
    "config-wrong-type git",
    "config-unknown-key compny",
    "property-undeclared Nope",
    "file-not-found json",
    "property-undeclared B",
    "folder-not-found folders",
    "resource-not-found missing.png",
  ]);
  assert(!project.has("generated"));
});
