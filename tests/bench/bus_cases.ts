// The classes of an app, each with code of its own. Closures of one function
// would share what the engine learns, and be inlined where an app's are not.

/** Imports a module that holds `template` once for each of `count` numbers. */
export async function copiesOf(count, template) {
  const parts = Array.from(
    { length: count },
    (_, index) => `((${template.toString()})(${index + 1}, shared))`,
  );
  const source = `export default (shared) => [${parts.join(",\n")}];`;
  const url = `data:text/javascript,${encodeURIComponent(source)}`;
  return (await import(url)).default;
}

export const CLASSES = Number(Deno.args[0] ?? 16);
export const MESSAGES = 1024;

/** A list of 1,024 items, made from the cases in rotation. */
export function rotate(cases, make) {
  return Array.from(
    { length: MESSAGES },
    (_, index) => make(cases[index % cases.length], index),
  );
}

/** Every result goes here, so that no call can be dropped. */
export const total = { sum: 0 };
globalThis.addEventListener("unload", () => {
  if (total.sum === 0) throw new Error("Cannot trust the figures: nothing ran");
});
