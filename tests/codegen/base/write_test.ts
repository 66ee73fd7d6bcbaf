import { assertEquals, assertThrows } from "@std/assert";
import { InputError } from "../../../codegen/base/diagnostics.ts";
import { sweepFolder, writeFiles } from "../../../codegen/base/write.ts";
import { Folder } from "../../support/project.ts";

const names = (folder) =>
  [...Deno.readDirSync(folder.root)].map(({ name }) => name).sort();

/** Calls `before` ahead of each rename. */
function beforeRename(before) {
  const rename = Deno.renameSync;
  let count = 0;
  Deno.renameSync = (from, to) => {
    before(++count);
    rename(from, to);
  };
  return { [Symbol.dispose]: () => Deno.renameSync = rename };
}

const twoFiles = (folder) =>
  ["a", "b"].map((name) => ({ path: folder.path(name), content: name }));

Deno.test("a rename over a file that is open elsewhere is tried again", () => {
  using folder = new Folder({ a: "old" });
  const refusals = [
    new Deno.errors.PermissionDenied("Access is denied. (os error 5)"),
    Object.assign(new Error("In use. (os error 32)"), { code: "EBUSY" }),
  ];
  using _ = beforeRename(() => {
    if (refusals.length > 0) throw refusals.pop();
  });
  writeFiles(twoFiles(folder));
  assertEquals([names(folder), folder.read("a")], [["a", "b"], "a"]);
});

Deno.test("any other refusal is reported at once, and leaves no temporary file", () => {
  using folder = new Folder({ a: "old" });
  let tries;
  using _ = beforeRename((count) => {
    tries = count;
    throw new Error("No space left");
  });
  assertThrows(() => writeFiles(twoFiles(folder)), InputError, "No space left");
  assertEquals([tries, names(folder), folder.read("a")], [1, ["a"], "old"]);
});

Deno.test("a write whose temporary files another run sweeps still succeeds", () => {
  using folder = new Folder();
  using _ = beforeRename((count) => count < 3 && sweepFolder(folder.root));
  writeFiles(twoFiles(folder));
  assertEquals([names(folder), folder.read("a"), folder.read("b")], [
    ["a", "b"],
    "a",
    "b",
  ]);
});
