const FRONT_MATTER =
  /^---[ \t]*\r?\n(?:#[^\n]*\n)*["']?[\w-]+["']?:.*?\n---[ \t]*(?:\r?\n|$)/s;

/** Where a text goes on after its YAML front matter. */
export function bodyStart(text: string): number {
  return FRONT_MATTER.exec(text)?.[0].length ?? 0;
}
