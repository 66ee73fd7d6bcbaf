import { InvalidMessageError } from "../../errors.ts";
import { Encoder } from "../../wire/encode.ts";
import { TAGGED } from "../protocol.ts";

/** Shared parts can make the text of a small value endless. */
const MAX_BYTES = 2 ** 28;

/** JSON text, and whether the tags of the wire format are in it. */
export interface Json {
  readonly text: string;
  readonly isTagged: boolean;
}

/**
 * Writes values that have no factory. What JSON lacks gets the tags of the wire
 * format for a client that asks, or else the form that `encode` would give it.
 */
export class JsonWriter {
  readonly #label: string;
  readonly #encoder: Encoder;

  constructor(label: string) {
    this.#label = label;
    this.#encoder = new Encoder(label, MAX_BYTES);
  }

  write(value: unknown, { headers }: Request): Json {
    const text = this.#encoder.encode(value);
    if (!text.includes('"$')) return { text, isTagged: false };
    if (headers.get("accept")?.includes(TAGGED)) {
      return { text, isTagged: true };
    }
    const plain = JSON.parse(text, (_, data) => untag(this.#label, data));
    return { text: JSON.stringify(plain), isTagged: false };
  }
}

function untag(label: string, data: unknown): unknown {
  if (typeof data !== "object" || data === null || Array.isArray(data)) {
    return data;
  }
  const entries = Object.entries(data);
  const [tag = "", content] = entries[0] ?? [];
  if (!/^\$[a-z]/.test(tag)) {
    return Object.fromEntries(
      entries.map(([key, value]) => [key.replace(/^\$/, ""), value]),
    );
  }
  if (tag === "$undefined") return undefined;
  if (tag !== "$number") return content;
  if (content === "-0") return 0;
  throw new InvalidMessageError(
    "content",
    `Cannot send ${label}: JSON has no ${content}`,
  );
}
