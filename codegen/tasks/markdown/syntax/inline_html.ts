// What Markdown takes for HTML, or for an address, after a `<`.

const TAG_NAME = /<[a-z][a-z\d-]*/iy;
const ATTRIBUTE =
  /[ \t\r\n]+[a-z_:][\w.:-]*(?:[ \t\r\n]*=[ \t\r\n]*(?:"[^"]*"|'[^']*'|[^ \t\r\n"'=<>`]+))?/iy;
const TAG_CLOSE = /[ \t\r\n]*\/?>/y;
const END_TAG = /<\/[a-z][a-z\d-]*[ \t\r\n]*>/iy;
const AUTOLINK =
  /<(?:[a-z][a-z\d+.-]{1,31}:[!-;=?-~\x80-\uffff]*|[\w#-'*+./=?^`{-~-]+@[a-z\d][a-z\d.-]*)>/iy;
const OPENER = /<(?:!--|\?|!\[CDATA\[|![a-zA-Z])/y;
const CLOSERS: Readonly<Record<string, string>> = {
  "<!--": "-->",
  "<?": "?>",
  "<![CDATA[": "]]>",
};

/** Where the start or end tag at an offset ends. */
export function tagEnd(text: string, at: number): number | undefined {
  let end = endOf(TAG_NAME, text, at);
  if (end === undefined) return endOf(END_TAG, text, at);
  for (let next; (next = endOf(ATTRIBUTE, text, end));) end = next;
  return endOf(TAG_CLOSE, text, end);
}

/** Where an address such as `<https://example.com>` ends. */
export function autolinkEnd(text: string, at: number): number | undefined {
  return endOf(AUTOLINK, text, at);
}

/**
 * Where the tag, comment or the like at an offset ends. `missing` remembers
 * the closers that the rest of the text lacks, so that none is sought twice.
 */
export function htmlEnd(
  text: string,
  at: number,
  missing: Set<string>,
): number | undefined {
  const opened = endOf(OPENER, text, at);
  if (opened === undefined) return tagEnd(text, at);
  const closer = CLOSERS[text.slice(at, opened)] ?? ">";
  // `<!-->` is a whole comment.
  const close = missing.has(closer) ? -1 : text.indexOf(closer, at + 2);
  if (close >= 0) return close + closer.length;
  missing.add(closer);
}

function endOf(sticky: RegExp, text: string, at: number): number | undefined {
  sticky.lastIndex = at;
  return sticky.test(text) ? sticky.lastIndex : undefined;
}
