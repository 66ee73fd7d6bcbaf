// Plain text takes a short cut. These walk its edges.

import { assertEquals } from "@std/assert";
import {
  isPropertyName,
  stringLiteral,
  toPropertyName,
} from "../../../codegen/base/escape.ts";

const ASCII = Array.from(
  { length: 128 },
  (_, code) => String.fromCharCode(code),
);

Deno.test("a string literal escapes quotes, backslashes and controls, and no other ASCII", () => {
  for (const character of ASCII) {
    const text = `a${character}`;
    assertEquals(JSON.parse(stringLiteral(text)), text);
    assertEquals(
      stringLiteral(text) !== `"${text}"`,
      /["\\\p{Cc}]/u.test(character),
    );
  }
});

Deno.test("an ASCII name is kept exactly where JavaScript allows it", () => {
  for (const name of ASCII.flatMap((each) => [`a${each}`, `${each}a`])) {
    const isAllowed = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
    assertEquals(isPropertyName(name), isAllowed);
    assertEquals(toPropertyName(name) === name, isAllowed);
  }
});
