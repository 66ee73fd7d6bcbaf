import { join } from "@std/path";
import { statOf } from "../base/read.ts";

const POLL_MS = 1000;

interface Seen {
  readonly changedAt?: number;
  readonly links: string;
}

/** Looks for new links, since Deno reports none that leads out of the watched folder. */
export class WatchedLinks {
  readonly #folders = new Map<string, Seen>();

  constructor(onChange: () => void) {
    setInterval(() => this.#differ() && onChange(), POLL_MS);
  }

  /** Whether the folder is new here. */
  add(folder: string): boolean {
    if (this.#folders.has(folder)) return false;
    // A link may have come since the run looked, so each one counts as new.
    this.#folders.set(folder, { links: "" });
    return true;
  }

  #differ(): boolean {
    let differs = false;
    for (const [folder, before] of this.#folders) {
      const changedAt = statOf(folder)?.mtime?.getTime();
      if (changedAt === before.changedAt) continue;
      const links = linksIn(folder);
      differs ||= links !== before.links;
      // A second change may share the time of one that was just made.
      const isSettled = changedAt && Date.now() - changedAt > 2 * POLL_MS;
      this.#folders.set(folder, {
        changedAt: isSettled ? changedAt : 0,
        links,
      });
    }
    return differs;
  }
}

function linksIn(folder: string): string {
  try {
    return [...Deno.readDirSync(folder)]
      .filter(({ isSymlink }) => isSymlink)
      .map(({ name }) => `${name}>${Deno.readLinkSync(join(folder, name))}`)
      .join();
  } catch {
    return "";
  }
}
