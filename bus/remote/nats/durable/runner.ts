import { BridgeClosedError } from "../../errors.ts";
import type { Arrival } from "../../event_link.ts";
import { type Outcome, StoredDelivery } from "../../stored_delivery.ts";
import { enter, leave, type Need, type Ticket, ticketFor } from "./gate.ts";
import type { Place } from "./place.ts";

/** Runs the tries of one class, so many at once, and each when the gate allows. */
export class Runner {
  readonly concurrency: number;
  readonly #place: Place;
  readonly #tries = new Map<Ticket, StoredDelivery>();
  /** Replays, and events that came beyond what was asked for. */
  readonly #waiting: (() => void)[] = [];
  #running = 0;
  #isStopped = false;

  constructor(place: Place) {
    const { policy, route } = place;
    this.#place = place;
    this.concurrency = policy.isOrdered(route) ? 1 : policy.concurrency;
  }

  /** `mayStart` is asked when the try's turn has come. It never rejects. */
  async run(
    arrival: Arrival,
    need: Need,
    mayStart?: () => Promise<Outcome | undefined>,
  ): Promise<Outcome> {
    const { policy, route, settings, streams: { link } } = this.#place;
    if (this.#running < this.concurrency) this.#running++;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    const ticket = ticketFor(need);
    const delivery = new StoredDelivery(route.name, policy.listenerTimeout);
    this.#tries.set(ticket, delivery);
    if (this.#isStopped) delivery.recall();
    try {
      const turn = link.isReleased ? undefined : enter(ticket);
      if (turn) await turn;
      const refusal = mayStart && !link.isReleased && await mayStart();
      if (refusal) return refusal;
      if (link.isReleased) return "unread";
      const outcome = await arrival.deliver(delivery);
      if (typeof outcome === "object" && outcome.isLate) {
        settings.report(outcome.error, arrival.event);
      }
      return outcome;
    } finally {
      this.#tries.delete(ticket);
      leave(ticket);
      const next = this.#waiting.shift();
      if (next) next();
      else this.#running--;
    }
  }

  /** Takes back what loops have not read, now and from now on. */
  stop(): void {
    this.#isStopped = true;
    for (const delivery of this.#tries.values()) delivery.recall();
  }

  release(): void {
    const { name } = this.#place.route;
    for (const [ticket, delivery] of this.#tries) {
      leave(ticket);
      delivery.abort(
        new BridgeClosedError(`Cannot deliver ${name}: the bridge is closed`),
      );
    }
  }
}
