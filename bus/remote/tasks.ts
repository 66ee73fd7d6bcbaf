import { type Deferred, deferred } from "./deferred.ts";

/** The tasks that began between two calls of `settled`. */
interface Round {
  count: number;
  idle?: Deferred<void>;
}

/** Counts work under way. A set of its promises would cost more than a small event does. */
export class Tasks {
  size = 0;
  #round: Round = { count: 0 };
  #earlier: Promise<unknown> | undefined;

  /** `onEnd` is told whether the work has failed, and must not throw. */
  add(
    work: Promise<unknown>,
    onEnd?: (hasFailed: boolean, error?: unknown) => void,
  ): void {
    const round = this.#round;
    const end = (hasFailed: boolean, error?: unknown) => {
      this.size--;
      onEnd?.(hasFailed, error);
      if (--round.count === 0) round.idle?.resolve();
    };
    this.size++;
    round.count++;
    work.then(() => end(false), (error) => end(true, error));
  }

  /** Waits for what is under way now, and not for what begins later. */
  settled(): Promise<unknown> {
    const round = this.#round;
    this.#round = { count: 0 };
    if (round.count > 0) round.idle = deferred();
    return this.#earlier = Promise.all([this.#earlier, round.idle?.promise])
      .then(() => {});
  }
}
