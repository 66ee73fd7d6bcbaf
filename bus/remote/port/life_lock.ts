// A worker has no exit event. But a Web Lock is freed when its holder's thread
// ends in any way, and is kept while that thread is merely busy.

import { randomId } from "../random_id.ts";

/** A dead thread's last frames may still be on their way: this is the wait for each. */
export const LAST_WORDS_DELAY = 20;

interface Locks {
  request(
    name: string,
    options: { ifAvailable?: boolean; signal?: AbortSignal },
    granted: (lock: unknown) => unknown,
  ): Promise<unknown>;
}

function findLocks(): Locks | undefined {
  return (globalThis as { navigator?: { locks?: Locks } }).navigator?.locks;
}

/** Holds a new lock until `released`. Gives its name, or nothing where there are no locks. */
export function holdLock(released: Promise<void>): Promise<string | undefined> {
  return new Promise((resolve) => {
    const name = `talaria.${randomId()}`;
    const held = findLocks()?.request(name, {}, () => {
      resolve(name);
      return released;
    });
    if (held) held.catch(() => resolve(undefined));
    else resolve(undefined);
  });
}

/**
 * Waits for the other side's lock to be freed. It is `"unheld"` where its
 * holder is already gone, or has another origin and so other locks.
 */
export async function watchLock(
  name: string,
  signal: AbortSignal,
): Promise<"freed" | "unheld" | "unknown"> {
  const locks = findLocks();
  if (locks === undefined) return "unknown";
  try {
    if (await locks.request(name, { ifAvailable: true }, Boolean)) {
      return "unheld";
    }
    await locks.request(name, { signal }, () => {});
    return "freed";
  } catch {
    return "unknown";
  }
}
