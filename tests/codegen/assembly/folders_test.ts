import { assertEquals, assertThrows } from "@std/assert";
import { findFolders, InputError } from "@talaria/kit/tasks";
import { Folder } from "../../support/project.ts";

function tree(...folders) {
  return new Folder(
    Object.fromEntries(folders.map((path) => [`${path}/f`, ""])),
  );
}

function paths(folder, roots, options) {
  return findFolders(roots, { cwd: folder.root, ...options })
    .map(({ path }) => path);
}

Deno.test("findFolders lists one level or all, from several roots, without repeats", () => {
  using folder = tree("b/y/deep", "b/x", "a/z", "a/.git/x", "a/node_modules/x");
  assertEquals(findFolders("a", { cwd: folder.root }), [
    { name: "z", path: "a/z" },
  ]);
  assertEquals(paths(folder, ["b", "a", ".\\b\\"]), ["a/z", "b/x", "b/y"]);
  assertEquals(paths(folder, ["b/y", folder.path("b")], { recursive: true }), [
    "b/x",
    "b/y",
    "b/y/deep",
  ]);
});

Deno.test("an exclude takes a folder out with all below it, and no namesake", () => {
  using folder = tree("t/old/a", "t/older", "t/new/bin/x", "t/new/src");
  const exclude = ["t\\old\\", "**/bin"];
  assertEquals(paths(folder, "t", { recursive: true, exclude }), [
    "t/new",
    "t/new/src",
    "t/older",
  ]);
});

Deno.test("links neither loop nor repeat a folder", () => {
  using folder = tree("t/real/inner", "outside/x", "apart");
  const links = {
    "t/alias": "t/real",
    "t/real/up": "t",
    "t/real/self": "t/real",
    "t/out": "outside",
    "outside/x/back": "t",
    "t/broken": "nowhere",
    "t/cycle": "t/cycle",
  };
  for (const [link, target] of Object.entries(links)) {
    Deno.symlinkSync(folder.path(target), folder.path(link), { type: "dir" });
  }
  assertEquals(paths(folder, "t", { recursive: true }), [
    "t/out",
    "t/out/x",
    "t/real",
    "t/real/inner",
  ]);
});

Deno.test("findFolders throws an InputError for bad input", () => {
  using folder = tree("a", `deep${"/d".repeat(201)}`);
  const codes = (roots, options) =>
    assertThrows(() => paths(folder, roots, options), InputError)
      .diagnostics.map(({ code }) => code);
  assertEquals(codes(["missing", "a/f"]), Array(2).fill("folder-not-found"));
  assertEquals(codes("deep", { recursive: true }), ["nesting-too-deep"]);
  assertEquals(codes(undefined), ["config-wrong-type"]);
});
