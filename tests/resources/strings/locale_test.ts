import { assert, assertEquals, assertThrows } from "@std/assert";
import { getLocale, negotiateLocale, setLocale } from "@talaria/kit/resources";
import * as fc from "fast-check";

const AVAILABLE = ["en", "de", "de-AT", "pt-PT", "pt-BR", "zh-Hant", "sr-Latn"];

Deno.test("setLocale keeps the canonical tag, and refuses what is none", () => {
  try {
    setLocale("de_at.UTF-8");
    assertThrows(() => setLocale("German"), RangeError, '"German"');
    assertEquals(getLocale(), "de-AT");
  } finally {
    setLocale(undefined);
  }
  assertEquals(getLocale(), undefined);
});

Deno.test("negotiateLocale picks by weight, then by order", () => {
  const expected = {
    "de-AT,de;q=0.9": "de-AT",
    "DE-ch": "de",
    "fr, en;q=0.5, de ; Q=0.8": "de",
    "de, en": "de",
    "zh-TW": "zh-Hant",
    "zh-CN, de;q=0.1": "de",
    "pt, en;q=0.9": "pt-BR",
    "pt-AO": "pt-PT",
    "sr": "en",
    "de;q=0, fr": "en",
    "en;q=0, *": "de",
    "*, de;q=0.5": "en",
    "de;q=high, pt-PT;q=0.2": "pt-PT",
    ",;, =": "en",
    "": "en",
  };
  for (const [header, locale] of Object.entries(expected)) {
    assertEquals(negotiateLocale(header, AVAILABLE), locale, header);
  }
  assertEquals(negotiateLocale(["fr", "de"], AVAILABLE), "de");
  assertEquals(negotiateLocale(null, AVAILABLE), "en");
  assertEquals(negotiateLocale("en;q=0", ["en"]), "en");
  assertThrows(() => negotiateLocale("en", []), RangeError);
});

Deno.test("negotiateLocale gives an available locale for any header", async () => {
  const unit = fc.constantFrom(
    ..."- - - , ; q= 0 . * _ de und zh pt Hant US 419 x u t i root é".split(
      " ",
    ),
  );
  await fc.assert(
    fc.property(fc.string({ unit }), (header) => {
      assert(AVAILABLE.includes(negotiateLocale(header, AVAILABLE)));
    }),
    { seed: 1, numRuns: 2000 },
  );
});
