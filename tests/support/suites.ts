// `deno test` gives each file an isolate of its own, where TypeScript and the
// generator would load and warm up anew. So the tasks run a few suites instead,
// each of which imports many test files.

import { expandGlobSync } from "@std/fs";
import { join, relative, toFileUrl } from "@std/path";
import { REPOSITORY } from "./project.ts";

// A file belongs to the first suite that matches, so none is left out.
const SUITES = {
  manual: /^docs_test/,
  package: /^(package|examples|types_test)/,
  bridges: /^bus\/remote\//,
  bus: /^bus\//,
  types: /^codegen\/(lint|program|run|services|shapes)\//,
  others: /^/,
};

/** Registers the tests of one suite. */
export async function importSuite(name) {
  const root = join(REPOSITORY, "tests");
  const paths = [...expandGlobSync("**/*_test.ts", { root })]
    .map(({ path }) => path).sort();
  for (const path of paths) {
    const file = relative(root, path).replaceAll("\\", "/");
    const suite = Object.keys(SUITES).find((key) => SUITES[key].test(file));
    if (suite === name) await import(toFileUrl(path).href);
  }
}
