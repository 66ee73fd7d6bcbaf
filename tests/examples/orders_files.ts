import { expandGlobSync } from "@std/fs";
import { join, relative } from "@std/path";
import { REPOSITORY } from "../support/project.ts";

const root = join(REPOSITORY, "examples", "orders");

/** The text of each file of examples/orders that a person wrote, by its path. */
export const FILES = Object.fromEntries(
  ["deno.json", "src/*", "locales/*", "assets/*.{html,css}"]
    .flatMap((glob) => [...expandGlobSync(glob, { root })])
    .map(({ path }) => [
      relative(root, path).replaceAll("\\", "/"),
      Deno.readTextFileSync(path),
    ]),
);
