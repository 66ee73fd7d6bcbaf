import type { GeneratorContext } from "./generator.ts";

/** Whether the text of some source matches, which is far cheaper to learn than its types. */
export function sourcesMention(
  { sources, inputs }: GeneratorContext,
  pattern: RegExp,
): boolean {
  // A source in a legacy code page is a problem only once types are needed.
  return sources().some((path) =>
    pattern.test(
      new TextDecoder().decode(inputs.bytes(path)).replaceAll("\0", ""),
    )
  );
}
