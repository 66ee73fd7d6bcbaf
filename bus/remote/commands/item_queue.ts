import { malformed } from "../wire/frames.ts";

/** The items of a stream that have come and are not yet read. */
export class ItemQueue {
  /** How many items have come, in all. */
  received = 0;
  /** How many items the handler may send, in all. */
  credit: number;
  readonly #window: number;
  readonly #items: unknown[] = [];
  #ending: { readonly error?: unknown } | undefined;
  #wake: (() => void) | undefined;

  constructor(window: number) {
    this.#window = this.credit = window;
  }

  get isWaiting(): boolean {
    return this.#items.length === 0 && this.#ending === undefined;
  }

  add(item: unknown): void {
    if (++this.received > this.credit) {
      throw malformed("a stream sent more items than were asked for");
    }
    this.#items.push(item);
    this.#wake?.();
  }

  /** The reader meets the end, or the error, after the items before it. */
  end(ending: { readonly error?: unknown } = {}): void {
    this.#ending = ending;
    this.#wake?.();
  }

  changed(): Promise<void> {
    return new Promise((resolve) => this.#wake = resolve);
  }

  take(): IteratorResult<unknown> {
    if (this.#items.length > 0) {
      return { done: false, value: this.#items.shift() };
    }
    if ("error" in this.#ending!) throw this.#ending.error;
    return { done: true, value: undefined };
  }

  /** Grants more once half the window is read, and tells whether it did. */
  renewCredit(): boolean {
    const credit = this.received - this.#items.length + this.#window;
    if (credit - this.credit < this.#window / 2) return false;
    this.credit = credit;
    return true;
  }
}
