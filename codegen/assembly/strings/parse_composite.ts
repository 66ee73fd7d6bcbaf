import type { Diagnostics } from "../../base/diagnostics.ts";
import {
  type ArgumentKind,
  isIndex,
  type Part,
  type RawText,
} from "./model.ts";

const TOKEN =
  /\{\{|\}\}|\{(\d{1,6}|[\p{ID_Start}_][\p{ID_Continue}]*) *(?:, *(-?\d{1,6}) *)?(?::([^{}]*))?\}|[{}]/gu;
const QUOTED = /'[^']*'|"[^"]*"|\\./gs;

/** Finds the placeholders of a .NET composite format, and named ones like them. */
export function parseComposite(raw: RawText, diagnostics: Diagnostics): Part[] {
  const { key, text, place } = raw;
  if (!text.includes("{")) return [text];
  const parts: Part[] = [];
  let literal = "";
  let end = 0;
  let openBraces = 0;
  for (const match of text.matchAll(TOKEN)) {
    const [token, name, alignment, format] = match;
    literal += text.slice(end, match.index);
    end = match.index + token.length;
    if (name === undefined) {
      // In `{"a": {"b": {0}}}`, the last two braces close two that are text.
      const isEscape = token === "{{" || token === "}}" && openBraces < 2;
      literal += isEscape ? token[0] : token;
      if (token === "{") openBraces++;
      else if (!isEscape) openBraces = Math.max(0, openBraces - token.length);
      continue;
    }
    const kind = kindOf(format, isIndex(name));
    if (kind === undefined) {
      literal += token;
      if (isStandard(format)) {
        diagnostics.warn(place, {
          code: "strings-unknown-format",
          message:
            `Cannot format ${token} in "${key}": "${format}" is no number or date format, so it stays text`,
          hint: "Use a format such as N2, C, P0, d or yyyy-MM-dd.",
        });
      }
      continue;
    }
    parts.push(literal, {
      type: "composite",
      name: isIndex(name) ? String(Number(name)) : name,
      kind,
      format: format || undefined,
      alignment: Number(alignment ?? 0),
    });
    literal = "";
  }
  // Doubled braces are an escape only in a text that has a placeholder.
  return parts.length === 0 ? [text] : [...parts, literal + text.slice(end)];
}

function isStandard(format: string): boolean {
  return /^[a-z]\d{0,3}$/i.test(format);
}

/** What a format applies to, or `undefined` where it is no format. */
function kindOf(
  format: string | undefined,
  isIndexed: boolean,
): ArgumentKind | undefined {
  if (!format) return "any";
  if (isStandard(format)) {
    if (/^[dfgr]$/i.test(format)) return "numberOrDate";
    if (/^[bcdefgnprx]/i.test(format)) return "number";
    return /^[mMoOstTuUyY]$/.test(format) ? "date" : undefined;
  }
  const bare = format.replace(QUOTED, " ");
  if (/[0#]/.test(bare)) {
    // Only the argument tells `0.0 mm` from `HH:00`.
    return /([dhHmMsy])\1/.test(bare) ? "numberOrDate" : "number";
  }
  if (/(?<![a-z])[dfghHKmMsStTyYzDF]+(?![a-z])/.test(bare)) return "date";
  // After a name it is more likely CSS or the like, as in `{color:red}`.
  return isIndexed ? "numberOrDate" : undefined;
}
