/** Has Deno take Talaria's packages from its cache, and not from node_modules. */
export const FROM_CACHE = "--node-modules-dir=none";

/** Runs the command line again, where node_modules lacks what it needs to start. */
export async function runFromCache(args: readonly string[]): Promise<number> {
  const { code } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--no-lock", FROM_CACHE, Deno.mainModule, ...args],
  }).spawn().status;
  return code;
}
