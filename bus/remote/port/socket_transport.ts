import { PeerLostError } from "../errors.ts";
import { randomId } from "../random_id.ts";
import type { Settings } from "../settings.ts";
import type { Frame } from "../wire/frames.ts";
import { listen } from "./listen.ts";
import { PairTransport } from "./pair_transport.ts";

/** A `WebSocket`: a browser's, or that of `Deno.upgradeWebSocket` or of the package `ws`. */
export interface BridgeSocket {
  /** 0 while it connects, and 1 while it is open. */
  readonly readyState: number;
  /** How many bytes are waiting to be sent. */
  readonly bufferedAmount: number;
  /** Sends a frame. */
  send(message: string): void;
  /** Closes the socket. */
  close(code: number, reason: string): void;
  /** Adds a listener. */
  addEventListener(
    type: "open" | "message" | "close",
    listener: (event: unknown) => void,
  ): void;
  /** Removes a listener. */
  removeEventListener(
    type: "open" | "message" | "close",
    listener: (event: unknown) => void,
  ): void;
}

const OPEN = 1;
/** Closed on purpose, by a page that was left, and with no code. */
const ORDERLY_CODES = [1000, 1001, 1005];
/** The protocol's 1008, in the range that a browser may send. */
const TOO_SLOW = 4008;

/** Carries frames over a WebSocket, whose other end may be anybody. */
export class SocketTransport extends PairTransport {
  readonly #socket: BridgeSocket;
  readonly #maxBufferedBytes: number;
  readonly #id = randomId();
  #eventCount = 0;
  #heldBytes = 0;
  #isCutOff = false;
  #unlisten: (() => void) | undefined;

  constructor(
    settings: Settings,
    socket: BridgeSocket,
    maxBufferedBytes: number,
  ) {
    super(settings);
    this.#socket = socket;
    this.#maxBufferedBytes = maxBufferedBytes;
  }

  open(): void {
    const { readyState } = this.#socket;
    if (readyState > OPEN) {
      this.endpoint.break(PeerLostError, "the socket is closed");
      return;
    }
    this.#unlisten = listen(this.#socket, {
      open: () => this.sayHello(),
      message: (event) => this.receive((event as MessageEvent).data),
      close: (event) => this.#onClose(event as CloseEvent),
    });
    if (readyState === OPEN) this.sayHello();
  }

  override release(): void {
    super.release();
    this.#unlisten?.();
    this.endpoint.stopForwarding();
  }

  protected send(frame: string): void {
    const socket = this.#socket;
    if (
      socket.readyState === OPEN &&
      this.#admits(socket.bufferedAmount + frame.length)
    ) socket.send(frame);
  }

  protected override hold(key: number, frame: string): void {
    if (this.#admits(this.#heldBytes += frame.length)) super.hold(key, frame);
  }

  protected override screen(frame: Frame): boolean {
    if (frame.kind === "call" || frame.kind === "event") {
      frame.context = undefined;
      frame.trace = withoutBaggage(frame.trace);
    }
    if (frame.kind === "event") {
      // With an id or a key of its choice, a client could have the next event
      // of another taken for a copy, and dropped.
      frame.messageId = undefined;
      frame.key = `${this.#id}.${++this.#eventCount}`;
    }
    return super.screen(frame);
  }

  /** Whether so much may wait. If not, the socket is closed: no frame is skipped. */
  #admits(bytes: number): boolean {
    if (bytes > this.#maxBufferedBytes && !this.#isCutOff) {
      this.#isCutOff = true;
      // A command that is being sent is not yet among those that a break fails.
      queueMicrotask(() => this.#cutOff());
    }
    return !this.#isCutOff;
  }

  #cutOff(): void {
    this.endpoint.settings.report(this.endpoint.break(
      PeerLostError,
      `the other side reads too slowly, and over ${this.#maxBufferedBytes} bytes, which is maxBufferedBytes, were waiting for it`,
    ));
    this.#socket.close(TOO_SLOW, "Too slow a reader");
  }

  #onClose({ code }: CloseEvent): void {
    const error = this.endpoint.break(
      PeerLostError,
      `the socket closed with the code ${code}`,
    );
    if (!ORDERLY_CODES.includes(code)) this.endpoint.settings.report(error);
  }
}

function withoutBaggage(trace: unknown): unknown {
  if (trace === undefined) return undefined;
  const { traceparent, tracestate } = Object(trace);
  return { traceparent, tracestate };
}
