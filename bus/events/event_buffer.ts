import type { EventBufferOptions, Registration } from "../bus_interface.ts";
import { checkSignal } from "../checks.ts";
import { type MessageClass, nameOf } from "../class_identity.ts";
import type { Owner } from "../services/owner.ts";
import type { EventRouter } from "./event_router.ts";

type Step = IteratorResult<object, undefined>;

/** Keeps events for a `for await` loop that may be slower than they are. */
export class EventBuffer
  implements AsyncIterableIterator<object>, Registration {
  readonly #unread: object[] = [];
  readonly #readers: ((step: Step | Promise<Step>) => void)[] = [];
  readonly #signal: AbortSignal | undefined;
  #listening: Registration | undefined;
  #held: Registration | undefined;
  #isOpen = true;
  #failure: { error: unknown } | undefined;

  constructor(
    router: EventRouter,
    type: MessageClass,
    { capacity = 1024, overflow = "error", signal }: EventBufferOptions,
    owner: Owner | undefined,
  ) {
    checkSignal(signal ?? undefined, "buffer events");
    if (!Number.isInteger(capacity) || capacity < 1) {
      throw new RangeError(
        `Cannot buffer events: the capacity ${capacity} is no positive integer`,
      );
    }
    if (!["error", "dropOldest", "dropNewest"].includes(overflow)) {
      throw new RangeError(
        `Cannot buffer events: the overflow "${overflow}" is none of ` +
          '"error", "dropOldest" and "dropNewest"',
      );
    }
    this.#signal = signal;
    const accept = (event: object) => {
      const reader = this.#readers.shift();
      if (reader) return reader({ value: event, done: false });
      if (this.#unread.length < capacity) this.#unread.push(event);
      else if (overflow === "dropOldest") {
        this.#unread.shift();
        this.#unread.push(event);
      } else if (overflow === "error") {
        const error = new RangeError(
          `Cannot buffer ${nameOf(type)}: more than ${capacity} are unread`,
        );
        this.#close({ error });
      }
    };
    router.on(type, accept, {
      onAdded: (added) => {
        this.#listening = added;
        this.#held = owner?.atEnd(() => this.#close(undefined));
        if (signal?.aborted) this.#onAbort();
        else signal?.addEventListener("abort", this.#onAbort);
      },
    });
  }

  next(): Promise<Step> {
    const value = this.#unread.shift();
    if (value !== undefined) return Promise.resolve({ value, done: false });
    if (this.#isOpen) return new Promise((read) => this.#readers.push(read));
    const failure = this.#failure;
    this.#failure = undefined;
    return failure
      ? Promise.reject(failure.error)
      : Promise.resolve({ value: undefined, done: true });
  }

  return(): Promise<Step> {
    this.dispose();
    return this.next();
  }

  dispose(): void {
    this.#unread.length = 0;
    this.#close(undefined);
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  readonly #onAbort = () => {
    this.#unread.length = 0;
    this.#close({ error: this.#signal!.reason });
  };

  #close(failure: { error: unknown } | undefined): void {
    this.#isOpen = false;
    this.#failure = failure;
    this.#signal?.removeEventListener("abort", this.#onAbort);
    this.#listening?.dispose();
    this.#held?.dispose();
    for (const reader of this.#readers.splice(0)) reader(this.next());
  }
}
