import { homeVariable, manifestPath } from "./location.ts";
import { checkTokenSize } from "./token.ts";

/**
 * A stored manifest's bytes, or `undefined` where there is none. A permission
 * is used only if it is already granted: without it this throws, and never asks.
 */
export async function readStored(
  home: string | undefined,
  platform: string,
  account: string,
): Promise<Uint8Array | undefined> {
  if (typeof Deno === "undefined") throw new Error("this is not Deno");
  const path = manifestPath(home || readHome(), platform, account);
  if (!isGranted({ name: "read", path })) {
    throw new Error(`it needs --allow-read=${path}`);
  }
  try {
    const { isFile, size } = await Deno.stat(path);
    // Reading a pipe would block.
    if (!isFile) throw new Error(`${path} is not a file`);
    checkTokenSize(size);
    return await Deno.readFile(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}

function readHome(): string {
  const variable = homeVariable();
  if (!isGranted({ name: "env", variable })) {
    throw new Error(
      `it needs --allow-env=${variable} and --allow-read for ~/.sponsorlink`,
    );
  }
  const home = Deno.env.get(variable);
  if (!home) throw new Error(`${variable} is not set`);
  return home;
}

function isGranted(permission: Deno.PermissionDescriptor): boolean {
  return Deno.permissions.querySync(permission).state === "granted";
}
