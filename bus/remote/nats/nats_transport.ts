import type { Msg, NatsConnection, Subscription } from "@nats-io/nats-core";
import { Endpoint } from "../endpoint.ts";
import { BridgeClosedError, BridgeError } from "../errors.ts";
import { randomId } from "../random_id.ts";
import { receive } from "../receiver.ts";
import type { Route } from "../routes.ts";
import type { Settings } from "../settings.ts";
import type { Address, Transport } from "../transport.ts";
import { type Frame, malformed } from "../wire/frames.ts";
import { messageOf } from "../wire/thrown.ts";
import type { DurableEvents } from "./durable_events.ts";
import { subjectOf } from "./subjects.ts";

const NO_RESPONDERS = 503;
/** An answer names the reply subject twice, and a server drops a client for a line of 4,096. */
const MAX_REPLY_LENGTH = 1024;

/**
 * Carries frames over NATS. Answers come to `<inbox>.c.<id>`, and what a
 * caller says to this side's handler to `<inbox>.h.<its reply subject>`. The
 * server's "no responders" comes to the same subjects, and so names the call.
 */
export class NatsTransport implements Transport {
  readonly isDurable: boolean;
  readonly endpoint: Endpoint;
  readonly #connection: NatsConnection;
  readonly #prefix: string;
  readonly #group: string | undefined;
  readonly #durable: DurableEvents | undefined;
  readonly #inbox: string;
  readonly #subjects = new Map<Route, string>();
  readonly #subscriptions: Subscription[] = [];
  /** The subscriptions that bring new work. */
  readonly #inflow: Subscription[] = [];
  #isReleased = false;

  constructor(
    settings: Settings,
    connection: NatsConnection,
    prefix: string,
    group: string | undefined,
    durable: DurableEvents | undefined,
  ) {
    this.endpoint = new Endpoint(settings, this, group);
    this.#connection = connection;
    this.#prefix = prefix;
    this.#group = group;
    this.#durable = durable;
    this.isDurable = durable !== undefined;
    // An account may be allowed only the inboxes that its connection names.
    const { options } = connection as { options?: { inboxPrefix?: string } };
    this.#inbox = `${options?.inboxPrefix ?? "_INBOX"}.${randomId()}`;
    for (
      const route of [...settings.send.values(), ...settings.receive.values()]
    ) {
      const kind = route.style === "event" ? "event" : "command";
      this.#subjects.set(route, subjectOf(prefix, kind, route.name));
    }
  }

  /** Subscribes, and resolves once the server knows of it. */
  async open(): Promise<void> {
    const { caller, responder, settings } = this.endpoint;
    const subjectEnd = (message: Msg) =>
      message.subject.slice(this.#inbox.length + 3);
    const answers = this.#subscribe(
      `${this.#inbox}.c.*`,
      (frame) => "id" in frame && frame.kind !== "call" && !isControl(frame),
      { onBounce: (message) => caller.bounce(Number(subjectEnd(message))) },
    );
    this.#subscribe(`${this.#inbox}.h.>`, isControl, {
      onBounce: (message) => responder.bounce(subjectEnd(message)),
    });
    // Unlike `connection.closed()`, this holds on to no bridge that has closed.
    answers.closed.then((cause) =>
      this.endpoint.break(
        BridgeClosedError,
        "the NATS connection is closed",
        cause,
      )
    );
    if (this.#durable) await this.#durable.prepare();
    for (const route of settings.receive.values()) this.#listen(route);
    await this.#connection.flush();
    const refused = this.#subscriptions.find((each) => each.isClosed());
    if (refused) {
      throw await refused.closed ?? new Error("the connection is closed");
    }
    this.#durable?.start(this.endpoint.events);
  }

  call(route: Route, id: number, frame: string): void {
    try {
      this.#connection.publish(this.#subjects.get(route)!, frame, {
        reply: this.#replyOf(id),
      });
    } catch (cause) {
      const type = this.#isClosed() ? BridgeClosedError : BridgeError;
      throw new type(`Cannot execute ${route.name}: ${messageOf(cause)}`, {
        cause,
      });
    }
  }

  // Which member of the queue group took the call is not known, so all are told.
  cancel(route: Route, id: number, frame: string): void {
    this.#post(
      subjectOf(this.#prefix, "cancel", route.name),
      frame,
      this.#replyOf(id),
    );
  }

  control(handler: Address, id: number, frame: string): void {
    this.#post(handler, frame, this.#replyOf(id));
  }

  answer(caller: Address, frame: string, isLast: boolean): void {
    this.#post(caller, frame, isLast ? "" : `${this.#inbox}.h.${caller}`);
  }

  publish(route: Route, frame: string): Promise<void> | undefined {
    if (this.#durable) return this.#durable.store(route, frame);
    this.#post(this.#subjects.get(route)!, frame, "");
    return undefined;
  }

  // A drain or a flush fails while the connection is down, with nothing to wait for.
  async stopReceiving(): Promise<void> {
    await Promise.allSettled([
      ...this.#inflow.map((each) => each.drain()),
      this.#durable?.stop(),
    ]);
  }

  async finish(): Promise<void> {
    await Promise.allSettled([this.#connection.flush()]);
  }

  release(): void {
    this.#isReleased = true;
    this.#durable?.release();
    for (const subscription of this.#subscriptions) subscription.unsubscribe();
  }

  #listen(route: Route): void {
    const kind = route.style === "event" ? "event" : "call";
    if (kind === "event" && this.#durable) return;
    if (kind === "call") {
      this.#subscribe(
        subjectOf(this.#prefix, "cancel", route.name),
        (frame) => frame.kind === "cancel",
      );
    }
    this.#inflow.push(this.#subscribe(
      this.#subjects.get(route)!,
      (frame) => frame.kind === kind && frame.name === route.name,
      { queue: kind === "call" ? "talaria" : this.#group },
    ));
  }

  /** `belongs` keeps a frame from passing a server's permissions under another's subject. */
  #subscribe(
    subject: string,
    belongs: (frame: Frame) => boolean,
    { queue, onBounce }: {
      queue?: string | undefined;
      onBounce?: (message: Msg) => void;
    } = {},
  ): Subscription {
    const screen = (frame: Frame) => {
      if (belongs(frame)) return true;
      throw malformed(`its kind or name does not belong on ${subject}`);
    };
    const subscription = this.#connection.subscribe(subject, {
      ...(queue !== undefined && { queue }),
      callback: (error, message) => {
        if (error) return this.endpoint.settings.report(error);
        const { data, reply } = message;
        if (
          onBounce && data.length === 0 &&
          message.headers?.code === NO_RESPONDERS
        ) return onBounce(message);
        receive(
          this.endpoint,
          data,
          reply && reply.length <= MAX_REPLY_LENGTH ? reply : undefined,
          screen,
        );
      },
    });
    this.#subscriptions.push(subscription);
    return subscription;
  }

  #replyOf(id: number): string {
    return `${this.#inbox}.c.${id}`;
  }

  #post(subject: string, frame: string, reply: string): void {
    try {
      if (!this.#isReleased) {
        this.#connection.publish(subject, frame, { reply });
      }
    } catch (error) {
      if (!this.#isClosed()) this.endpoint.settings.report(error);
    }
  }

  #isClosed(): boolean {
    return this.#connection.isClosed() || this.#connection.isDraining();
  }
}

function isControl({ kind }: Frame): boolean {
  return kind === "pull" || kind === "cancel";
}
