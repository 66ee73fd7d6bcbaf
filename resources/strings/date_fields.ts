import type { DateArgument } from "./arguments.ts";

const MINUTE = 60_000;

/** What the clock and the calendar show for a date argument. */
export interface WallClock {
  /** A date whose UTC fields are the ones to show. */
  readonly fields: Date;
  /** The nine digits of the second's fraction. */
  readonly fraction: string;
  /** Minutes ahead of UTC. A plain `Temporal` value has none. */
  readonly offset?: number;
}

/** The members of `Temporal` values that are read here. Each kind has only some. */
interface TemporalLike {
  readonly epochMilliseconds?: number;
  readonly epochNanoseconds: bigint;
  readonly offsetNanoseconds?: number;
  readonly timeZoneId?: string;
  toString(options: { calendarName: "always" }): string;
}

/** Whether date formats apply to a value. */
export function isDate(value: unknown): value is DateArgument {
  return /^\[object (?:Date|Temporal\.(?:Instant|Zoned|Plain)\w*)\]/
    .test(Object.prototype.toString.call(value));
}

/** The point in time, with its zone where it has one; nothing for a plain value. */
export function instantOf(
  value: DateArgument,
): { time: number; timeZone?: string | undefined } | undefined {
  if (!("getTime" in value)) {
    const { epochMilliseconds: time, timeZoneId } = temporal(value);
    return time === undefined ? undefined : { time, timeZone: timeZoneId };
  }
  const time = value.getTime();
  if (Number.isNaN(time)) {
    throw new RangeError("Cannot format the date: it is invalid");
  }
  return { time };
}

/** Reads a value in its own time zone; a `Date` or an `Instant` in the local one. */
export function wallClockOf(value: DateArgument): WallClock {
  const instant = instantOf(value);
  if (!instant) return plainClockOf(temporal(value));
  const { time } = instant;
  const { offsetNanoseconds, epochNanoseconds = BigInt(time) * 1_000_000n } =
    temporal(value);
  const offset = offsetNanoseconds === undefined
    ? localOffset(new Date(time))
    : offsetNanoseconds / 1e6;
  const second = 1_000_000_000n;
  const nanoseconds = (epochNanoseconds % second + second) % second;
  return {
    fields: new Date(time + offset),
    fraction: String(nanoseconds).padStart(9, "0"),
    offset: offset / MINUTE,
  };
}

/** The same moment in UTC. A plain value is taken to be in UTC already. */
export function inUtc({ fields, fraction, offset = 0 }: WallClock): WallClock {
  const time = fields.getTime() - Math.round(offset * MINUTE);
  return { fields: new Date(time), fraction, offset: 0 };
}

function temporal(value: DateArgument): TemporalLike {
  return value as unknown as TemporalLike;
}

// `getTimezoneOffset` drops the seconds of the offsets from before standard time.
function localOffset(date: Date): number {
  const minutes = -date.getTimezoneOffset() * MINUTE;
  const seconds = date.getSeconds() - date.getUTCSeconds();
  return minutes +
    (seconds && (seconds + (minutes < 0 ? -60 : 60)) % 60) * 1000;
}

// With its calendar named, every plain value prints a whole ISO date, a time or both.
function plainClockOf(value: TemporalLike): WallClock {
  const text = value.toString({ calendarName: "always" });
  const date = /^[-+]?\d+-\d\d-\d\d/.exec(text)?.[0] ?? "1970-01-01";
  const [, time = "00:00:00", digits = ""] =
    /(\d\d:\d\d:\d\d)\.?(\d*)/.exec(text) ?? [];
  const fraction = digits.padEnd(9, "0");
  return {
    fields: new Date(`${date}T${time}.${fraction.slice(0, 3)}Z`),
    fraction,
  };
}
