/** Anything that JSON can hold. */
export type JsonValue =
  | string
  | number
  | boolean
  | null
  | readonly JsonValue[]
  | { readonly [name: string]: JsonValue };

/** A JSON or JSONC document: the path of a file, or the text itself. */
export type JsonSource = { readonly file: string } | { readonly text: string };

/** A value in a document. */
export interface JsonMatch {
  /** Where it is, as a normalized path such as `$['ports'][0]`. */
  readonly path: string;
  /** The value, as `JSON.parse` would give it. */
  readonly value: JsonValue;
  /** The value as it is written, which keeps `1.0` and integers past 2^53. */
  readonly raw: string;
}
