// Lays generated code out as arrays of lines.

const LINE_WIDTH = 80;

/** The lines, one level deeper. */
export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => line === "" ? line : `  ${line}`);
}

/** An indented body between an opening and a closing line. */
export function block(
  open: string,
  body: readonly string[],
  close: string,
): string[] {
  return body.length === 0 ? [open + close] : [open, ...indent(body), close];
}

/** A comma-separated list: on one line where it fits, else an item a line. */
export function list(
  open: string,
  items: readonly string[],
  close: string,
): string[] {
  const gap = open.endsWith("{") && items.length > 0 ? " " : "";
  const line = `${open}${gap}${items.join(", ")}${gap}${close}`;
  return line.length <= LINE_WIDTH
    ? [line]
    : block(open, items.map((item) => `${item},`), close);
}

/** A module's text, with a blank line between those parts that are not empty. */
export function moduleText(parts: readonly (readonly string[])[]): string {
  return parts.filter((part) => part.length > 0).map((part) =>
    `${part.join("\n")}\n`
  ).join("\n");
}
