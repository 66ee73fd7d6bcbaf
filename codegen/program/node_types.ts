// Deno has Node's declarations built in, but does not hand them out. Reading them
// doubles a run's time, so they are fetched only once the checker asks for one.

// Deno's own copy started from this version.
const VERSION = "24.2.0";

/** The package that holds them. */
export const NODE_TYPES_PACKAGE = `npm:@types/node@${VERSION}`;

/** Whether a file is in that package, as Deno caches it. */
export function isFetchedNodeTypes(name: string): boolean {
  return name.includes(`/@types/node/${VERSION}/`);
}

/** The globals that only they declare. */
export const NODE_GLOBALS: ReadonlySet<string> = new Set([
  "Buffer",
  "BufferEncoding",
  "NodeJS",
  "process",
]);

/** With `"on-demand"`, a checker that asks for one throws, and is of no use afterwards. */
export type NodeTypes = "absent" | "on-demand" | "loaded";

/** Ends the first try of `withNodeTypes`. */
export class NodeTypesNeeded extends Error {}

/** Does the work without Node's types, and over again with them if it needs any. */
export async function withNodeTypes<T>(
  work: (nodeTypes: NodeTypes) => Promise<T>,
): Promise<T> {
  try {
    return await work("on-demand");
  } catch (error) {
    if (error instanceof NodeTypesNeeded) return await work("loaded");
    throw error;
  }
}
