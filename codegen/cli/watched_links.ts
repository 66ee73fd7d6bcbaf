import { join } from "@std/path";
import { statOf } from "../base/read.ts";

const POLL_MS = 1000;

// Of node_modules only the packages themselves count, and those may be links.
const NOT_ENTERED =
  /[\\/](?:\.[^\\/]*|node_modules[\\/](?:@[^\\/]+[\\/])?[^@\\/][^\\/]*)$/;

interface Seen {
  readonly changedAt?: number;
  readonly links: string;
}

/** Looks for new links below a folder, since Deno reports none that leads out of it. */
export function watchLinks(root: string, onChange: () => void): void {
  // A link may have come since the run looked, so at first each one counts as new.
  const folders = new Map<string, Seen>([[root, { links: "" }]]);

  function linksIn(folder: string): string {
    const links: string[] = [];
    try {
      for (const { name, isDirectory, isSymlink } of Deno.readDirSync(folder)) {
        const path = join(folder, name);
        if (isSymlink) links.push(`${name}>${Deno.readLinkSync(path)}`);
        else if (isDirectory && !NOT_ENTERED.test(path) && !folders.has(path)) {
          folders.set(path, { links: "" });
        }
      }
    } catch {
      // If the folder matters, the run reports it.
    }
    return links.join();
  }

  setInterval(() => {
    for (const [folder, before] of folders) {
      const changedAt = statOf(folder)?.mtime?.getTime();
      if (changedAt === undefined) folders.delete(folder);
      if (changedAt === undefined || changedAt === before.changedAt) continue;
      const links = linksIn(folder);
      if (links !== before.links) onChange();
      // A second change may share the time of one that was just made.
      const isSettled = Date.now() - changedAt > 2 * POLL_MS;
      folders.set(folder, { changedAt: isSettled ? changedAt : 0, links });
    }
  }, POLL_MS);
}
