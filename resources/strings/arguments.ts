/** What a date format takes: a `Date`, or a date or time of `Temporal`. */
export type DateArgument = Date | {
  /** Tells the kind of `Temporal` value, with no need for its types. */
  readonly [Symbol.toStringTag]: `Temporal.${
    | "Instant"
    | "ZonedDateTime"
    | "PlainDateTime"
    | "PlainDate"
    | "PlainTime"
    | "PlainYearMonth"
    | "PlainMonthDay"}`;
};

/** What a placeholder without a format takes. */
export type TextArgument = string | number | bigint | boolean | DateArgument;

/** The arguments of `lookupString`: in order, or by the names of the placeholders. */
export type StringArguments =
  | readonly (TextArgument | undefined)[]
  | { readonly [name: string]: TextArgument | undefined };
