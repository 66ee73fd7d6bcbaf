import { join } from "@std/path";
import type { FileWrite } from "../base/write.ts";

/** What one run leaves to speed up the next. Nothing in it may change a result. */
export class RunCache {
  readonly #folder: string | undefined;
  readonly #key: string;
  readonly #onDisk = new Map<string, string | undefined>();
  readonly #stored = new Map<string, unknown>();

  /** Only what was stored under the same key loads. Without a folder nothing does. */
  constructor(folder?: string, key = "") {
    this.#folder = folder;
    this.#key = key;
  }

  load(name: string): unknown {
    try {
      const { key, value } = JSON.parse(this.#read(name) ?? "{}");
      return key === this.#key ? value : undefined;
    } catch {
      return undefined;
    }
  }

  store(name: string, value: unknown): void {
    this.#stored.set(name, value);
  }

  /** The files to write, for a run that writes. */
  get changes(): FileWrite[] {
    if (this.#folder === undefined) return [];
    return [...this.#stored].flatMap(([name, value]) => {
      const content = JSON.stringify({ key: this.#key, value });
      const path = this.#pathOf(name);
      return content === this.#read(name) ? [] : { path, content };
    });
  }

  #pathOf(name: string): string {
    return join(this.#folder!, `${name}.json`);
  }

  #read(name: string): string | undefined {
    if (this.#folder !== undefined && !this.#onDisk.has(name)) {
      try {
        this.#onDisk.set(name, Deno.readTextFileSync(this.#pathOf(name)));
      } catch {
        this.#onDisk.set(name, undefined);
      }
    }
    return this.#onDisk.get(name);
  }
}
