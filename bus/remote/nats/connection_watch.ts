import type { NatsConnection, Status } from "@nats-io/nats-core";

/** Wants to know what happens to a connection. */
export interface Observer {
  /** Publishing is safe, perhaps after a time when it was not. */
  onUp?(): void;
  onReconnect?(): void;
  /** The server has refused a publish, for want of a permission. */
  onDenied?(subject: string, error: Error): void;
}

/** The client's queue of statuses counts those that it has given out, and the rest. */
interface Queue {
  getProcessed(): number;
  getPending(): number;
}

const GOING_DOWN = [
  "disconnect",
  "forceReconnect",
  "staleConnection",
  "reconnecting",
];

let watches: WeakMap<NatsConnection, ConnectionWatch> | undefined;

/** One watch serves all bridges, as the client has no way to end it. */
export function watchOf(connection: NatsConnection): ConnectionWatch {
  watches ??= new WeakMap();
  if (!watches.has(connection)) {
    watches.set(connection, new ConnectionWatch(connection));
  }
  return watches.get(connection)!;
}

/** Follows the status of a connection. */
export class ConnectionWatch {
  readonly observers: Set<Observer> = new Set();
  isDown = false;
  readonly #statuses: AsyncIterable<Status> & Partial<Queue>;
  #seen = 0;

  constructor(connection: NatsConnection) {
    this.#statuses = connection.status();
    this.#follow();
  }

  /** A status that is still on its way here may be a disconnection. */
  get isUp(): boolean {
    const statuses = this.#statuses;
    const all = (statuses.getProcessed?.() ?? 0) +
      (statuses.getPending?.() ?? 0);
    return !this.isDown && all <= this.#seen;
  }

  async #follow(): Promise<void> {
    for await (const status of this.#statuses) {
      if (GOING_DOWN.includes(status.type)) this.isDown = true;
      else if (status.type === "reconnect") this.isDown = false;
      this.#seen++;
      this.#tell(status);
    }
    this.isDown = false;
  }

  #tell(status: Status): void {
    const error = status.type === "error" ? status.error : undefined;
    const { operation, subject } = Object(error);
    for (const observer of this.observers) {
      if (this.isUp) observer.onUp?.();
      if (status.type === "reconnect") observer.onReconnect?.();
      if (operation === "publish") observer.onDenied?.(subject, error!);
    }
  }
}
