import type { Msg, Subscription } from "@nats-io/nats-core";
import { Ticker } from "../../ticker.ts";
import { headersOf } from "../headers.ts";
import type { Link } from "../link.ts";
import { timedOut, unheard } from "./persist.ts";

const NO_RESPONDERS = 503;
const TICK = 100;

interface Pending {
  readonly subject: string;
  readonly deadline: number;
  readonly resolve: (sequence: number) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * Publishes to streams, and awaits their receipts. The client's `publish` does
 * the same, at the price of a timer and two stack traces for each message.
 */
export class Publisher {
  readonly #link: Link;
  readonly #pending = new Map<number, Pending>();
  readonly #ticker = new Ticker(TICK, (now) => this.#tick(now));
  #receipts: Subscription | undefined;
  #lastId = 0;

  constructor(link: Link) {
    this.#link = link;
  }

  /** Gives the message's sequence. It fails with errors like the client's. */
  publish(
    subject: string,
    data: string | Uint8Array,
    headerLines: string | undefined,
    wait: number,
  ): Promise<number> {
    return new Promise((resolve, reject) => {
      if (this.#link.isReleased) throw closed();
      if (!this.#link.isReady) throw timedOut();
      this.#receipts ??= this.#subscribe();
      const id = ++this.#lastId;
      const reply = `${this.#link.inbox}.s.${id}`;
      this.#link.publish(
        subject,
        data,
        headerLines === undefined
          ? { reply }
          : { reply, headers: headersOf(headerLines) },
      );
      const deadline = performance.now() + wait;
      this.#pending.set(id, { subject, deadline, resolve, reject });
      this.#ticker.start();
    });
  }

  release(): void {
    this.#ticker.stop();
    this.#receipts?.unsubscribe();
    this.#failWhere(() => true, closed);
  }

  #subscribe(): Subscription {
    const receipts = this.#link.connection.subscribe(
      `${this.#link.inbox}.s.*`,
      {
        callback: (error, message) =>
          error
            ? this.#failWhere(() => true, () => error)
            : this.#onReceipt(message),
      },
    );
    this.#link.observe({
      // The receipts of the old connection will not come.
      onReconnect: () => this.#failWhere(() => true, timedOut),
      onDenied: (denied, error) =>
        this.#failWhere(({ subject }) => subject === denied, () => error),
    });
    return receipts;
  }

  #onReceipt(message: Msg): void {
    const id = Number(message.subject.slice(this.#link.inbox.length + 3));
    const pending = this.#pending.get(id);
    if (pending === undefined) return;
    this.#pending.delete(id);
    try {
      pending.resolve(sequenceIn(message));
    } catch (error) {
      pending.reject(error);
    }
  }

  #tick(now: number): boolean {
    this.#failWhere(({ deadline }) => deadline <= now, timedOut);
    return this.#pending.size > 0;
  }

  #failWhere(test: (pending: Pending) => boolean, error: () => unknown): void {
    for (const [id, pending] of this.#pending) {
      if (test(pending) && this.#pending.delete(id)) pending.reject(error());
    }
  }
}

function sequenceIn(receipt: Msg): number {
  if (receipt.data.length === 0 && receipt.headers?.code === NO_RESPONDERS) {
    throw unheard();
  }
  const { error, seq } = JSON.parse(receipt.string());
  if (error) {
    throw Object.assign(new Error(error.description), { code: error.err_code });
  }
  if (typeof seq === "number") return seq;
  throw new Error("what answered is no stream");
}

function closed(): Error {
  return new Error("the bridge is closed");
}
