// The text by which JSON carries dates and bytes.

const DAY = 86_400_000;

/** As `toISOString`, which is several times slower. */
export function toIsoText(date: Date): string {
  const time = date.getTime();
  // From 1970 to 2099 every fourth year is a leap year.
  if (!(time >= 0 && time < 47_482 * DAY)) return date.toISOString();
  const days = Math.floor(time / DAY);
  const clock = time - days * DAY;
  // Counted from March 1968, a leap day ends its year, and five months take 153 days.
  const years = ((days + 671) * 4 + 3) / 1461 | 0;
  const dayOfYear = days + 671 - (years * 1461 >> 2);
  const months = (dayOfYear * 5 + 2) / 153 | 0;
  const day = dayOfYear - ((months * 153 + 2) / 5 | 0) + 1;
  const year = 1968 + years + (months > 9 ? 1 : 0);
  const two = (count: number) => count < 10 ? `0${count}` : `${count}`;
  const fraction = clock % 1000;
  return `${year}-${two((months + 2) % 12 + 1)}-${two(day)}T${
    two(clock / 3_600_000 | 0)
  }:${two((clock / 60_000 | 0) % 60)}:${two((clock / 1000 | 0) % 60)}.${
    fraction < 100 ? "0" : ""
  }${two(fraction)}Z`;
}

export function toBase64(bytes: Uint8Array): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  }
  return btoa(binary);
}
