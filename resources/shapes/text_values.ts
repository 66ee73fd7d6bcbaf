// What a text means as a number or a boolean. Each gives `undefined` for any other.

const DECIMAL = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?\s*$/;

/** A number from decimal text. Digits that it cannot hold exactly are none. */
export function toNumber(text: string): number | undefined {
  if (!DECIMAL.test(text)) return undefined;
  const number = Number(text);
  return Math.abs(number) > Number.MAX_SAFE_INTEGER && !/[.eE]/.test(text)
    ? undefined
    : number;
}

/** A boolean from the words that forms and settings use, in any letter case. */
export function toBoolean(text: string): boolean | undefined {
  if (/^\s*(?:true|on|yes|1)\s*$/i.test(text)) return true;
  return /^\s*(?:false|off|no|0)\s*$/i.test(text) ? false : undefined;
}
