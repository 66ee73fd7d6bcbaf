import type {
  JetStreamClient,
  JetStreamManager,
  StreamConfig,
} from "@nats-io/jetstream";
import { BridgeError } from "../../errors.ts";
import type { Settings } from "../../settings.ts";
import type { Link } from "../link.ts";
import { storeNameOf } from "../subjects.ts";
import { isUnheard, persist, within } from "./persist.ts";
import { NANOSECONDS } from "./policy.ts";
import { Publisher } from "./publisher.ts";

const DAY = 86_400_000 * NANOSECONDS;
const NAME_IN_USE = 10058;

/** The streams beside that of the events. Each is made when it is first needed. */
const SIDE_STREAMS = {
  dead: {},
  tries: { max_age: DAY, max_msgs_per_subject: 1 },
} satisfies Record<string, Partial<StreamConfig>>;

export type SideStream = keyof typeof SIDE_STREAMS;

/** The streams of one bridge. It makes those that the server lacks. */
export class Streams {
  readonly link: Link;
  readonly client: JetStreamClient;
  readonly prefix: string;
  /** From then on, a stream that has to be made was lost. */
  isOpen = false;
  readonly #settings: Settings;
  readonly #publisher: Publisher;
  readonly #wanted: Partial<StreamConfig>;
  /** A thousand stores that fail together share one request. */
  readonly #underWay = new Map<string, Promise<string>>();
  #manager: Promise<JetStreamManager> | undefined;

  constructor(
    settings: Settings,
    link: Link,
    client: JetStreamClient,
    prefix: string,
    wanted: Partial<StreamConfig>,
  ) {
    this.#settings = settings;
    this.link = link;
    this.client = client;
    this.prefix = prefix;
    this.#wanted = wanted;
    this.#publisher = new Publisher(link);
  }

  release(): void {
    this.link.release();
    this.#publisher.release();
  }

  manager(): Promise<JetStreamManager> {
    return this.#manager ??= this.client.jetstreamManager(false);
  }

  /** The name of the stream that holds a subject of events. */
  find(subject: string): Promise<string> {
    return this.#once(subject, async () => {
      const { streams } = await this.manager();
      const [existing] = await streams.names(subject).next();
      return existing ?? this.#once("events", () => this.#addEventStream());
    });
  }

  /** Stores an event. A repeat is safe, as the stream keeps one copy of an `id`. */
  store(subject: string, frame: string, id: string): Promise<unknown> {
    return this.#publish(subject, frame, id, () => this.find(subject));
  }

  /** Stores in a side stream, which has the replicas of the stream `like`. It gives the sequence. */
  storeBeside(
    like: string,
    side: SideStream,
    subject: string,
    data: string | Uint8Array,
    id?: string,
  ): Promise<number> {
    const make = () => this.#once(side, () => this.#addSideStream(side, like));
    return this.#publish(subject, data, id, make);
  }

  /** Gives a stream that already exists the settings that the user has named. */
  async configure(name: string): Promise<void> {
    const wanted = Object.entries(this.#wanted);
    if (wanted.length === 0) return;
    const { streams } = await this.manager();
    const { config } = await streams.info(name);
    const [differing] = wanted
      .find(([key, value]) => Reflect.get(config, key) !== value) ?? [];
    if (differing === undefined) return;
    if (name !== storeNameOf(this.prefix)) {
      throw new Error(
        `the stream ${name} is not the bridge's own to change, and its ${differing} differs from durable.stream`,
      );
    }
    const { max_age, duplicate_window } = { ...config, ...this.#wanted };
    await streams.update(name, {
      // The server refuses a window that is longer than the age.
      duplicate_window: Math.min(duplicate_window, max_age || Infinity),
      ...this.#wanted,
    });
  }

  #publish(
    subject: string,
    data: string | Uint8Array,
    id: string | undefined,
    makeStream: () => Promise<string>,
  ): Promise<number> {
    const publish = (wait: number) =>
      this.#publisher.publish(subject, data, id, wait);
    return persist(
      this.link,
      this.#settings.timeout,
      (wait, earlier) =>
        isUnheard(earlier)
          ? within(wait, makeStream()).then(() => publish(wait))
          : publish(wait),
    );
  }

  async #addEventStream(): Promise<string> {
    const name = await this.#add({
      name: storeNameOf(this.prefix),
      subjects: [`${this.prefix}.durable.>`],
      storage: "file",
      max_age: 7 * DAY,
      ...this.#wanted,
    });
    if (this.isOpen) {
      this.#settings.report(
        new BridgeError(
          `Cannot find the stream ${name}: it is made again, without the events that it held`,
        ),
      );
    }
    return name;
  }

  async #addSideStream(side: SideStream, like: string): Promise<string> {
    const { config } = await (await this.manager()).streams.info(like);
    return this.#add({
      name: storeNameOf(this.prefix, side),
      subjects: [`${this.prefix}.${side}.>`],
      storage: config.storage,
      num_replicas: config.num_replicas,
      ...SIDE_STREAMS[side],
    });
  }

  async #add(
    config: Partial<StreamConfig> & { name: string },
  ): Promise<string> {
    try {
      await (await this.manager()).streams.add(config);
    } catch (error) {
      // Another process was quicker, with settings of its own.
      if (Object(error).code !== NAME_IN_USE) throw error;
    }
    return config.name;
  }

  #once(key: string, request: () => Promise<string>): Promise<string> {
    if (!this.#underWay.has(key)) {
      this.#underWay.set(
        key,
        request().finally(() => this.#underWay.delete(key)),
      );
    }
    return this.#underWay.get(key)!;
  }
}
