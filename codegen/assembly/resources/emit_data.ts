// A file's content as code, which gives a `ResourceData`.

import { Buffer } from "node:buffer";
import { docComment, stringLiteral, toIdentifier } from "../../base/escape.ts";
import { list } from "../../base/layout.ts";
import type { ResourceFile } from "./read.ts";

// Deno reads even lazy modules at the start, holding three copies of the one in hand.
const PART_LENGTH = 2 * 1024 * 1024;

/** A module of the lazy folder. */
export interface LazyModule {
  readonly name: string;
  readonly text: string;
}

/** One long string, and the code that makes `ResourceData` of it. */
interface Data {
  readonly content: string;
  readonly quote: (content: string) => string;
  readonly wrap: (code: string) => string;
}

/** The content as an expression. */
export function dataCode(file: ResourceFile): string {
  const { content, quote, wrap } = dataOf(file);
  return wrap(quote(content));
}

/**
 * The module whose default export is the content, and then those that hold the
 * parts of a large one. They import no package: a bundler could drop no part of it.
 */
export function emitLazyModules(
  file: ResourceFile,
  taken: Set<string>,
): LazyModule[] {
  const { content, quote, wrap } = dataOf(file);
  const emit = (subject: string, code: string, imports: string[] = []) => ({
    name: moduleName(file.path, taken),
    text: [
      ...imports,
      ...docComment(`${subject} of ${file.path}.`),
      `export default ${code};\n`,
    ].join("\n"),
  });
  if (content.length <= PART_LENGTH) {
    return [emit("The content", wrap(quote(content)))];
  }
  const parts: LazyModule[] = [];
  for (let start = 0; start < content.length; start += PART_LENGTH) {
    const part = content.slice(start, start + PART_LENGTH);
    parts.push(emit(`Part ${parts.length + 1}`, quote(part)));
  }
  const names = parts.map((_, index) => `part${index + 1}`);
  const whole = emit("The content", wrap('parts.join("")'), [
    ...parts.map(({ name }, index) =>
      `import ${names[index]} from ${stringLiteral(`./${name}`)};`
    ),
    "",
    ...list("const parts = [", names, "];"),
    "",
  ]);
  return [whole, ...parts];
}

/** Readable where that is exact and not much longer. */
function dataOf({ bytes, source }: ResourceFile): Data {
  if (source?.encoding === "utf-8") {
    const content = (source.hasBom ? "\ufeff" : "") + source.text;
    if (stringLiteral(content).length <= 2 * bytes.length + 80) {
      return { content, quote: stringLiteral, wrap: (code) => code };
    }
  }
  const encoding = source
    ? `, encoding: ${stringLiteral(source.encoding)}`
    : "";
  return {
    content: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
      .toString("base64"),
    quote: (base64) => `"${base64}"`,
    wrap: (code) => `{ base64: ${code}${encoding} }`,
  };
}

/** A name that every file system takes and tells apart, and that is no test's. */
function moduleName(path: string, taken: Set<string>): string {
  const words = path.toLowerCase().replace(/[^a-z\d]+/g, "_").slice(-80);
  return `${toIdentifier(words, taken)}_data.ts`;
}
