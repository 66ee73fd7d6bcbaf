import { lineageOf, type MessageClass } from "../class_identity.ts";
import type { Call, Step } from "../services/sender.ts";
import type { Stages } from "../shared_routers.ts";
import {
  callOne,
  deliverAndWait,
  delivering,
  deliverInTurn,
} from "./deliver.ts";
import type { AwaitedCall } from "./delivery.ts";
import {
  ignore,
  isRemoved,
  type Listener,
  type Receiver,
  type Subscription,
} from "./listener_table.ts";

/**
 * All that a class of events passes, put together once. It is never changed,
 * so a delivery misses the listeners that are added during it.
 */
export class EventRoute {
  /** It throws what listeners do, and returns what middleware does. */
  declare readonly notify: Step;
  declare readonly subscriptions: readonly Subscription[];
  readonly #type: MessageClass;
  readonly #stages: Stages;
  #awaited: Step<AwaitedCall> | undefined;

  constructor(
    type: MessageClass,
    subscriptions: readonly Subscription[],
    stages: Stages,
  ) {
    this.#type = type;
    this.subscriptions = subscriptions;
    this.#stages = stages;
    this.notify = this.#wrapped(
      "notify",
      delivering(this.#receivers(undefined)),
      (result) => result,
      true,
    );
  }

  /** The way of `notifyAsync`. */
  get awaited(): Step<AwaitedCall> {
    return this.#awaited ??= this.awaiting(undefined, true);
  }

  /** The way of an awaited event, to all listeners but `except`. */
  awaiting(
    except: Listener | undefined,
    isCounted: boolean,
  ): Step<AwaitedCall> {
    const receivers = this.#receivers(except);
    return this.#wrapped(
      "notifyAsync",
      (event, call: AwaitedCall) =>
        (call.isSerial ? deliverInTurn : deliverAndWait)(
          receivers,
          event,
          call,
        ),
      (result) => Promise.resolve(result),
      isCounted,
    );
  }

  #wrapped<C extends Call>(
    method: "notify" | "notifyAsync",
    last: Step<C>,
    keepStyle: (result: unknown) => unknown,
    isCounted: boolean,
  ): Step<C> {
    const { pipeline, telemetry } = this.#stages;
    const step = pipeline.around(this.#type, method, last, keepStyle);
    return telemetry === undefined ? step : (event, call) =>
      telemetry.wrap(
        () => step(event, call),
        event,
        method,
        call,
        "send",
        isCounted,
      )();
  }

  #receivers(except: Listener | undefined): Receiver[] {
    const type = this.#type;
    const lineage = lineageOf(type);
    const matching = this.subscriptions
      .filter(({ listener }) => listener !== except);
    const queue = matching.find((each) => each.outbound?.queues(type));
    return (queue ? [queue] : matching).map((subscription) => {
      const isCopy = !lineage.includes(subscription.type);
      return isCopy || this.#stages.telemetry
        ? this.#indirect(subscription, isCopy)
        : subscription;
    });
  }

  #indirect(subscription: Subscription, isCopy: boolean): Receiver {
    const { mapper, telemetry } = this.#stages;
    const { type, outbound } = subscription;
    return {
      listener: ignore,
      receive(event, call) {
        if (isRemoved(subscription)) return;
        const run = () =>
          callOne(
            subscription,
            isCopy ? mapper!.map(event, type) : event,
            call,
          );
        return telemetry
          ? telemetry.wrap(run, event, "notify", call, "receive", !outbound)()
          : run();
      },
      outbound,
    };
  }
}
