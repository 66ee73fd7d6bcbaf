import type { Bus } from "../../bus_interface.ts";
import type { AsyncCommand, StreamCommand } from "../../commands/command.ts";
import { type Deferred, deferred } from "../deferred.ts";
import {
  type BridgeError,
  InvalidMessageError,
  PeerLostError,
} from "../errors.ts";
import type { Route } from "../routes.ts";
import { inScope } from "../scope.ts";
import { MAX_STREAM_WINDOW, type Settings } from "../settings.ts";
import { PROBE_INTERVAL, Ticker } from "../ticker.ts";
import type { Address, Transport } from "../transport.ts";
import { readContext } from "../wire/context.ts";
import {
  type CallFrame,
  checkSize,
  type ControlFrame,
  malformed,
  writeFrame,
  writeRefusal,
} from "../wire/frames.ts";
import { messageOf, type RefusalReason, writeThrown } from "../wire/thrown.ts";
import type { Failure } from "./caller.ts";

interface Run {
  readonly id: number;
  readonly key: string | number;
  readonly caller: Address;
  readonly route: Route;
  readonly controller: AbortController;
  /** False once the caller has had its last frame, or wants none. */
  isOpen: boolean;
  /** A run is probed at every second tick, so a quick one never is. */
  isDue: boolean;
  sent: number;
  credit: number;
  wake: (() => void) | undefined;
}

/** The commands that this side runs for others. */
export class Responder {
  /** Turned off by a bridge that is closing. */
  isAccepting = true;
  readonly #settings: Settings;
  readonly #transport: Transport;
  // On NATS each call has an address of its own. A port has one caller.
  readonly #runs = new Map<Address | number, Run>();
  readonly #ticker = new Ticker(PROBE_INTERVAL / 2, () => this.#tick());
  #idle: Deferred<void> | undefined;

  constructor(settings: Settings, transport: Transport) {
    this.#settings = settings;
    this.#transport = transport;
  }

  get isBusy(): boolean {
    return this.#runs.size > 0;
  }

  /** Starts a command. It throws an `InvalidMessageError` for a bad one. */
  start(route: Route, frame: CallFrame, caller: Address): void {
    const { id, credit } = frame;
    const key = this.#keyOf(caller, id);
    if (this.#runs.has(key)) {
      throw malformed(`the call ${id} is already running`);
    }
    if ((credit === undefined) !== (route.style === "async")) {
      throw new InvalidMessageError(
        "content",
        `Cannot receive ${route.name}: only one side has it as a StreamCommand`,
      );
    }
    const refusal = this.#refusalOf(route);
    if (refusal !== undefined) {
      const message = `Cannot execute ${route.name}: ${refusal[1]}`;
      return this.#transport.answer(
        caller,
        writeRefusal(id, refusal[0], message),
        true,
      );
    }
    const command = route.message.read(frame.data);
    const context = readContext(frame.context);
    const run: Run = {
      id,
      key,
      caller,
      route,
      controller: new AbortController(),
      isOpen: true,
      isDue: false,
      sent: 0,
      credit: Math.min(credit ?? 0, MAX_STREAM_WINDOW),
      wake: undefined,
    };
    this.#runs.set(key, run);
    this.#ticker.start();
    const { signal } = run.controller;
    const isStream = credit !== undefined;
    // The caller learns where to send credit, and whom to ask after.
    if (isStream) this.#probe(run);
    inScope(
      this.#settings,
      command as object,
      frame.trace,
      context,
      (bus): Promise<unknown> =>
        isStream
          ? this.#sendItems(run, bus, command as StreamCommand<unknown>)
          : bus.executeAsync(command as AsyncCommand<unknown>, { signal }),
    ).then((result) => {
      if (isStream) {
        this.#send(
          run,
          writeFrame("end", `,"id":${id},"index":${run.sent}`),
          true,
        );
      } else this.#sendValue(run, "result", "", result);
      this.#remove(run);
    }, (error) => {
      this.#sendThrown(run, error);
      this.#remove(run);
    });
  }

  control(frame: ControlFrame, caller: Address): void {
    const run = this.#runs.get(this.#keyOf(caller, frame.id));
    if (frame.kind === "cancel") {
      if (run !== undefined) this.#abort(run, undefined);
    } else if (run !== undefined) {
      const credit = Math.min(frame.credit, run.sent + MAX_STREAM_WINDOW);
      run.credit = Math.max(run.credit, credit);
      run.wake?.();
    } else {
      // A caller that did get the last frame ignores this one.
      const message = "Cannot finish a command: its answer was lost on the way";
      this.#transport.answer(
        caller,
        writeRefusal(frame.id, "lost", message),
        true,
      );
    }
  }

  /** Aborts the command of a caller that its answers do not reach. */
  bounce(caller: Address, reason?: BridgeError): void {
    const run = this.#runs.get(caller);
    if (run === undefined) return;
    this.#abort(
      run,
      reason ??
        new PeerLostError(
          `Cannot answer ${run.route.name}: its caller is gone`,
        ),
    );
  }

  abortAll(failure: Failure): void {
    for (const run of this.#runs.values()) {
      const { name } = run.route;
      this.#send(
        run,
        writeRefusal(
          run.id,
          "closed",
          `Cannot execute ${name}: the other side closed before it finished`,
        ),
        true,
      );
      this.#abort(run, failure(name));
    }
    this.#ticker.stop();
  }

  idle(): Promise<void> | undefined {
    return this.isBusy ? (this.#idle ??= deferred()).promise : undefined;
  }

  #keyOf(caller: Address, id: number): string | number {
    return (this.#transport.nameOf?.(caller) ?? caller) || id;
  }

  #refusalOf({ type }: Route): [RefusalReason, string] | undefined {
    const { core, maxInFlight } = this.#settings;
    if (!this.isAccepting) return ["closed", "the other side is closing"];
    if (this.#runs.size >= maxInFlight) {
      return [
        "overload",
        `${maxInFlight} commands are in flight, which is the other side's maxInFlight`,
      ];
    }
    return core.commands.canHandle(type)
      ? undefined
      : ["unhandled", "the other side has no handler for it"];
  }

  async #sendItems(
    run: Run,
    bus: Bus,
    command: StreamCommand<unknown>,
  ): Promise<void> {
    const items = bus.executeStream(command, { signal: run.controller.signal });
    try {
      while (true) {
        while (run.isOpen && run.sent >= run.credit) {
          await new Promise<void>((resolve) => run.wake = resolve);
        }
        const step = await items.next();
        if (step.done) return;
        this.#sendValue(run, "item", `,"index":${run.sent++}`, step.value);
      }
    } finally {
      // After an abort, this waits until the handler has stopped.
      await items.return?.();
    }
  }

  #sendValue(
    run: Run,
    kind: "result" | "item",
    fields: string,
    value: unknown,
  ): void {
    if (!run.isOpen) return;
    try {
      const data = run.route.result.write(value);
      this.#sendChecked(
        run,
        writeFrame(kind, `,"id":${run.id}${fields},"data":${data}`),
        kind === "result",
      );
    } catch (error) {
      this.#giveUp(run, error);
    }
  }

  #sendThrown(run: Run, thrown: unknown): void {
    if (!run.isOpen) return;
    try {
      const { errors, exposeErrors, includeStack, report } = this.#settings;
      const isShown = exposeErrors || errors.nameOf(thrown) !== undefined;
      if (!isShown) report(thrown);
      // The cause of a listed error is as secret as any other error.
      const depth = exposeErrors ? 0 : Infinity;
      const error = isShown
        ? writeThrown(thrown, includeStack, errors, depth)
        : writeThrown(
          new Error(
            `Cannot execute ${run.route.name}: it failed on the other side`,
          ),
          false,
        );
      this.#sendChecked(
        run,
        writeFrame("error", `,"id":${run.id},"error":${error}`),
        true,
      );
    } catch (error) {
      this.#giveUp(run, error);
    }
  }

  /** Tells both sides of an answer that cannot cross. */
  #giveUp(run: Run, error: unknown): void {
    const reason = error instanceof InvalidMessageError
      ? error.reason
      : "content";
    this.#send(run, writeRefusal(run.id, reason, messageOf(error)), true);
    this.#abort(run, error);
    this.#settings.report(error);
  }

  #sendChecked(run: Run, frame: string, isLast: boolean): void {
    const { maxMessageBytes } = this.#settings;
    this.#send(
      run,
      checkSize(frame, maxMessageBytes, `the answer to ${run.route.name}`),
      isLast,
    );
  }

  #probe({ id, caller, route }: Run): void {
    const transport = this.#transport;
    const frame = writeFrame("alive", `,"id":${id}`);
    if (!transport.probe) transport.answer(caller, frame, false);
    else transport.probe(caller, frame, route.style === "stream");
  }

  #send(run: Run, frame: string, isLast: boolean): void {
    if (!run.isOpen) return;
    run.isOpen = !isLast;
    this.#transport.answer(run.caller, frame, isLast);
  }

  #abort(run: Run, reason: unknown): void {
    run.isOpen = false;
    run.controller.abort(reason);
    run.wake?.();
  }

  #tick(): boolean {
    for (const run of this.#runs.values()) {
      if (run.isDue && run.isOpen) this.#probe(run);
      run.isDue = !run.isDue;
    }
    return this.isBusy;
  }

  // An aborted command keeps its place until its handler has really stopped.
  #remove(run: Run): void {
    this.#runs.delete(run.key);
    if (this.#idle && !this.isBusy) {
      this.#idle.resolve();
      this.#idle = undefined;
    }
  }
}
