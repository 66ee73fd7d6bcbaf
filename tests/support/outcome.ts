import { assertEquals } from "@std/assert";
import { relative } from "@std/path";
import { generate } from "@talaria/kit/gen";

/** Generates in this process, and gives paths and diagnostics in short, relative form. */
export async function outcome(folder, options = {}) {
  const steps = [];
  const result = await generate({
    cwd: folder.root,
    onProgress: (step) => steps.push(step),
    ...options,
  });
  const short = (path) => relative(folder.root, path).replaceAll("\\", "/");
  return {
    ...result,
    steps,
    written: result.written.map(short),
    removed: result.removed.map(short),
    problems: result.diagnostics.map(({ file, line, column, code }) =>
      `${short(file)}:${line}:${column} ${code}`
    ),
  };
}

/** The same, asserting that there was no error. */
export async function generated(folder, options) {
  const result = await outcome(folder, options);
  assertEquals(
    result.diagnostics.filter(({ severity }) => severity === "error"),
    [],
  );
  return result;
}
