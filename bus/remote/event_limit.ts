import { deferred } from "./deferred.ts";
import { BridgeOverloadError } from "./errors.ts";
import type { Settings } from "./settings.ts";

interface Waiting {
  readonly name: string;
  /** Gives a promise that does not reject. */
  readonly start: () => Promise<unknown>;
}

/**
 * Keeps the plain events under way within `maxPendingEvents`. One read from the
 * network brings hundreds at once, before even the quickest listener's promise
 * has settled, so those past the limit wait one turn before they are dropped.
 */
export class EventLimit {
  readonly #settings: Settings;
  #running = 0;
  #waiting: Waiting[] = [];
  #started = 0;
  #turn: Promise<void> | undefined;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  /** Resolves when no event is waiting. */
  get turn(): Promise<void> | undefined {
    return this.#turn;
  }

  add(name: string, start: Waiting["start"]): void {
    if (this.#running < this.#settings.maxPendingEvents) {
      return this.#run(start);
    }
    this.#waiting.push({ name, start });
    if (this.#turn !== undefined) return;
    const { promise, resolve } = deferred();
    this.#turn = promise;
    setTimeout(() => resolve(this.#drop()));
  }

  #run(start: Waiting["start"]): void {
    this.#running++;
    start().then(this.#onEnd);
  }

  readonly #onEnd = () => {
    this.#running--;
    if (this.#started < this.#waiting.length) {
      this.#run(this.#waiting[this.#started++]!.start);
    }
  };

  #drop(): void {
    const counts = new Map<string, number>();
    for (const { name } of this.#waiting.slice(this.#started)) {
      counts.set(name, (counts.get(name) ?? 0) + 1);
    }
    this.#waiting = [];
    this.#started = 0;
    this.#turn = undefined;
    const { maxPendingEvents, report } = this.#settings;
    for (const [name, count] of counts) {
      report(
        new BridgeOverloadError(
          `Cannot deliver ${name}: ${count} dropped, as ${maxPendingEvents} events are under way, which is this side's maxPendingEvents`,
        ),
      );
    }
  }
}
