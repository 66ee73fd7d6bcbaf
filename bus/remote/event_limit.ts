import { deferred } from "./deferred.ts";
import { BridgeOverloadError } from "./errors.ts";
import type { Settings } from "./settings.ts";
import type { Tasks } from "./tasks.ts";

interface Waiting {
  readonly name: string;
  readonly event: object;
  readonly start: () => Promise<unknown>;
}

/**
 * Keeps the plain events under way within `maxPendingEvents`. One read from the
 * network brings hundreds at once, before even the quickest listener's promise
 * has settled, so those past the limit wait one turn before they are dropped.
 */
export class EventLimit {
  readonly #settings: Settings;
  readonly #tasks: Tasks;
  #running = 0;
  #waiting: Waiting[] = [];
  #started = 0;
  #turn: Promise<void> | undefined;

  constructor(settings: Settings, tasks: Tasks) {
    this.#tasks = tasks;
    this.#settings = settings;
  }

  /** Resolves when no event is waiting. */
  get turn(): Promise<void> | undefined {
    return this.#turn;
  }

  add(name: string, event: object, start: Waiting["start"]): void {
    if (this.#running < this.#settings.maxPendingEvents) {
      return this.#run(event, start);
    }
    this.#waiting.push({ name, event, start });
    if (this.#turn !== undefined) return;
    const { promise, resolve } = deferred();
    this.#turn = promise;
    setTimeout(() => resolve(this.#drop()));
  }

  #run(event: object, start: Waiting["start"]): void {
    this.#running++;
    this.#tasks.add(start(), (hasFailed, error) => {
      this.#running--;
      if (hasFailed) this.#settings.report(error, event);
      const next = this.#waiting[this.#started];
      if (next === undefined) return;
      this.#started++;
      this.#run(next.event, next.start);
    });
  }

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
