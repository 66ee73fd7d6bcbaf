import { existsSync } from "@std/fs";
import { DELIMITER, dirname, join } from "@std/path";
import { IS_QUICK } from "./project.ts";

/** A PATH on which `deno` is the binary that runs the tests. */
export const PATH_WITH_DENO = [dirname(Deno.execPath()), Deno.env.get("PATH")]
  .join(DELIMITER);

/** Finds a program. Tests that need it are skipped in the quick run, and where it may be missing. */
export function findProgram(name) {
  const file = Deno.build.os === "windows" ? `${name}.exe` : name;
  const path = [...Deno.env.get("PATH").split(DELIMITER), "/usr/sbin"]
    .map((folder) => join(folder, file))
    .find((path) => existsSync(path, { isFile: true }));
  return {
    path: path ?? name,
    ignore: IS_QUICK || !path && !Deno.env.get("TALARIA_NO_SKIP"),
  };
}

/** The flags for a headless Chromium that reaches nothing but loopback. */
export function chromiumFlags(profile) {
  return [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    // Chromium does not start as root with its sandbox.
    ...Deno.uid() === 0 ? ["--no-sandbox"] : [],
    `--user-data-dir=${profile.root}`,
  ];
}
