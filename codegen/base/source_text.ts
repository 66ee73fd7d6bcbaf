import { InputError, type Place, startOf } from "./diagnostics.ts";

/** A decoded text file that can name the line and column of an offset. */
export class SourceText {
  #lineStarts: Uint32Array | undefined;

  constructor(
    readonly file: string,
    /** The content without its byte-order mark. Line ends are as saved. */
    readonly text: string,
    readonly encoding: string = "utf-8",
    readonly hasBom: boolean = false,
  ) {}

  placeAt(offset: number): Place {
    const starts = this.#lineStarts ??= lineStartsOf(this.text);
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: low + 1, column: offset - starts[low] + 1 };
  }

  /** The offsets of a line, counted from 1, without its line end. */
  spanOfLine(line: number): { start: number; end: number } {
    const starts = this.#lineStarts ??= lineStartsOf(this.text);
    const [start = this.text.length, next] = [starts[line - 1], starts[line]];
    if (next === undefined) return { start, end: this.text.length };
    const isPair = next - start > 1 && this.text.startsWith("\r\n", next - 2);
    return { start, end: next - (isPair ? 2 : 1) };
  }

  /** Encodes new content the way that this UTF-8 or UTF-16 file was saved. */
  encode(text: string): Uint8Array {
    const marked = this.hasBom ? `\ufeff${text}` : text;
    if (!this.encoding.startsWith("utf-16")) {
      return new TextEncoder().encode(marked);
    }
    const view = new DataView(new ArrayBuffer(marked.length * 2));
    for (let index = 0; index < marked.length; index++) {
      view.setUint16(
        index * 2,
        marked.charCodeAt(index),
        this.encoding === "utf-16le",
      );
    }
    return new Uint8Array(view.buffer);
  }
}

// A typed array, since a file of blank lines has tens of millions.
function lineStartsOf(text: string): Uint32Array {
  let starts = new Uint32Array(64);
  let count = 1;
  for (const lineEnd = /\r\n?|\n/g; lineEnd.test(text);) {
    if (count === starts.length) {
      starts = new Uint32Array(starts.buffer.transfer(starts.byteLength * 2));
    }
    starts[count++] = lineEnd.lastIndex;
  }
  return starts.subarray(0, count);
}

/**
 * Decodes UTF-8, UTF-16, or the code page that an XML declaration names.
 * Anything else is refused, since a guess could corrupt the text unnoticed.
 */
export function decodeText(file: string, bytes: Uint8Array): SourceText {
  const encoding = detectEncoding(file, bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(
      bytes,
    );
  } catch {
    const lossy = new SourceText(file, new TextDecoder(encoding).decode(bytes));
    throw badEncoding(
      lossy.placeAt(Math.max(0, lossy.text.indexOf("\ufffd"))),
      `it is not valid ${encoding.toUpperCase()}, so it may be in a legacy code page`,
    );
  }
  const hasBom = text.startsWith("\ufeff");
  return new SourceText(file, hasBom ? text.slice(1) : text, encoding, hasBom);
}

function detectEncoding(file: string, bytes: Uint8Array): string {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  if (head.startsWith("\xff\xfe\0\0") || head.startsWith("\0\0\xfe\xff")) {
    throw badEncoding(startOf(file), "it is in UTF-32");
  }
  // Without a mark, UTF-16 shows in the zero half of its first characters.
  if (/^(?:\xff\xfe|[^\0]\0(?:[^\0]\0|$))/.test(head)) return "utf-16le";
  if (/^(?:\xfe\xff|\0[^\0](?:\0[^\0]|$))/.test(head)) return "utf-16be";

  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/i.exec(head)
    ?.[1];
  // A declaration of UTF-16 that is readable as ASCII outlived a change of encoding.
  if (declared === undefined || /^utf/i.test(declared)) return "utf-8";
  try {
    return new TextDecoder(declared).encoding;
  } catch {
    throw badEncoding(
      startOf(file),
      `it declares the unknown encoding "${declared}"`,
    );
  }
}

function badEncoding(place: Place, cause: string): InputError {
  return InputError.at(place, {
    code: "file-encoding",
    message: `Cannot read the file as text: ${cause}`,
    hint: "Save the file as UTF-8.",
  });
}
