import { relative, resolve, SEPARATOR } from "@std/path";

/** Resolves a path that a user wrote, with either kind of slash. */
export function resolveUserPath(folder: string, path: string): string {
  return resolve(folder, path.replaceAll("\\", "/"));
}

/** A relative path with forward slashes, the same on every system. */
export function relativePath(folder: string, path: string): string {
  return relative(folder, path).replaceAll(SEPARATOR, "/");
}

/** Whether an absolute path is the folder itself or lies below it. */
export function isInside(folder: string, path: string): boolean {
  return path === folder ||
    path.startsWith(folder.endsWith(SEPARATOR) ? folder : folder + SEPARATOR);
}

/** Orders text by code unit, which no locale setting changes. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}
