import { relative, resolve, SEPARATOR } from "@std/path";

const IS_WINDOWS = SEPARATOR === "\\";

/** Resolves a path that a user wrote, with either kind of slash. A drive gets its capital. */
export function resolveUserPath(folder: string, path: string): string {
  return resolve(folder, path.replaceAll("\\", "/"))
    .replace(/^[a-z]:/, (drive: string) => drive.toUpperCase());
}

/** A relative path with forward slashes, the same on every system. To another drive it is absolute. */
export function relativePath(folder: string, path: string): string {
  return relative(folder, path).replaceAll(SEPARATOR, "/");
}

/** Whether an absolute path is the folder itself or lies below it. */
export function isInside(folder: string, path: string): boolean {
  const outer = comparable(folder);
  const inner = comparable(path);
  return inner === outer ||
    inner.startsWith(outer.endsWith(SEPARATOR) ? outer : outer + SEPARATOR);
}

/** Windows takes either slash and any letter case. */
function comparable(path: string): string {
  return IS_WINDOWS ? path.replaceAll("/", SEPARATOR).toLowerCase() : path;
}

/** Orders text by code unit, which no locale setting changes. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}
