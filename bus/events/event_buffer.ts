import type { EventBufferOptions, Registration } from "../bus_interface.ts";
import { checkSignal } from "../checks.ts";
import { type MessageClass, nameOf } from "../class_identity.ts";
import { DISPOSE } from "../registration.ts";
import type { Call, Sender } from "../services/sender.ts";
import { AwaitedCall, type Hold } from "./delivery.ts";
import type { EventRouter } from "./event_router.ts";
import { ignore } from "./listener_table.ts";

type Step = IteratorResult<object, undefined>;

/** A stored event has a hold. Its bridge bounds those, so none is ever dropped. */
interface Entry {
  readonly event: object;
  readonly hold: Hold | undefined;
}

/** Keeps events for a `for await` loop that may be slower than they are. */
export class EventBuffer
  implements AsyncIterableIterator<object>, Registration {
  readonly #unread: Entry[] = [];
  /** How many of them have no hold. */
  #plain = 0;
  /** The holds of what was read, until the reader asks for more. */
  readonly #inHand: Hold[] = [];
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
    scope: Sender["scope"],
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
    const receive = (event: object, call: Call) => {
      const hold = call instanceof AwaitedCall
        ? call.delivery.hold?.()
        : undefined;
      if (!hold && this.#plain === capacity) {
        if (overflow === "dropNewest") return;
        if (overflow === "error") {
          const error = new RangeError(
            `Cannot buffer ${nameOf(type)}: more than ${capacity} are unread`,
          );
          return this.#close({ error });
        }
        this.#unread.splice(this.#unread.findIndex(({ hold }) => !hold), 1);
      } else if (!hold) this.#plain++;
      this.#unread.push({ event, hold });
      const value = this.#readers.length > 0 ? this.#take() : undefined;
      if (value) this.#readers.shift()!({ value, done: false });
    };
    router.add(type, { listener: ignore, receive }, {
      onAdded: (added) => {
        this.#listening = added;
        this.#held = scope?.owner.atEnd(() => this.#close(undefined));
        if (signal?.aborted) this.#onAbort();
        else signal?.addEventListener("abort", this.#onAbort);
      },
    });
  }

  next(): Promise<Step> {
    while (this.#inHand.length > 0) this.#inHand.shift()!.done();
    return this.#read();
  }

  #read(): Promise<Step> {
    const value = this.#take();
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
    this.#giveBack();
    this.#close(undefined);
  }

  [DISPOSE](): void {
    this.dispose();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  readonly #onAbort = () => {
    this.#giveBack();
    this.#close({ error: this.#signal!.reason });
  };

  #take(): object | undefined {
    for (let entry; (entry = this.#unread.shift());) {
      const { event, hold } = entry;
      if (!hold) this.#plain--;
      else if (hold.take()) this.#inHand.push(hold);
      else continue;
      return event;
    }
    return undefined;
  }

  #giveBack(): void {
    const unread = this.#unread.splice(0).map(({ hold }) => hold);
    this.#plain = 0;
    for (const hold of [...this.#inHand.splice(0), ...unread]) hold?.giveBack();
  }

  #close(failure: { error: unknown } | undefined): void {
    this.#isOpen = false;
    this.#failure = failure;
    this.#signal?.removeEventListener("abort", this.#onAbort);
    this.#listening?.dispose();
    this.#held?.dispose();
    for (const reader of this.#readers.splice(0)) reader(this.#read());
  }
}
