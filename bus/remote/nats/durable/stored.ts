/** Most events are on their first delivery, and nothing else is asked of them. */
const FIRST_DELIVERY = /^\$JS\.ACK\.[^.]+\.[^.]*@[^.]*\.1\./;

/** An event as the server has handed it out. */
export class Stored {
  readonly data: Uint8Array;
  /** Takes its acknowledgement. */
  reply: string;
  /** How often the server has handed it out. */
  delivery: number;
  #key: string | undefined;

  constructor(data: Uint8Array, reply: string) {
    this.data = data;
    this.reply = reply;
    this.delivery = FIRST_DELIVERY.test(reply) ? 1 : Number(this.#facts()[0]);
  }

  get sequence(): number {
    return Number(this.#facts()[1]);
  }

  /** Tells it from all others, also from those of an earlier stream of the name. */
  get key(): string {
    return this.#key ??= `${this.sequence}-${this.#facts()[3]}`;
  }

  /** Goes on as a later delivery of the same event. */
  renew({ reply, delivery }: Stored): void {
    this.reply = reply;
    this.delivery = delivery;
  }

  // $JS.ACK.[domain.account.]stream.consumer.delivery.sequence.count.time.pending
  #facts(): string[] {
    const tokens = this.reply.split(".");
    return tokens.slice(tokens.length === 9 ? 4 : 6);
  }
}
