import type { Edit, Span } from "./draft.ts";

/** The address of a link, image or definition. The span holds only the address. */
export interface Link extends Span {
  /** With Markdown's and HTML's escapes resolved, and percent signs as written. */
  readonly url: string;
  readonly isImage: boolean;
  /** The id of the definition that it belongs to. */
  readonly id?: string;
  /** Whether it belongs to a definition that nothing refers to. */
  readonly isUnused?: boolean;
}

/** Whether an address has a path, and neither a scheme nor a host. */
export function isRelative(url: string): boolean {
  return !/^(?:[a-z][a-z\d+.-]*:|\/\/|[#?]|$)/i.test(url);
}

/** A relative address as a decoded path, and its query and fragment. */
export function splitUrl(url: string): { path: string; suffix: string } {
  const end = url.search(/[?#]|$/);
  return { path: percentDecoded(url.slice(0, end)), suffix: url.slice(end) };
}

/** Resolves percent escapes, and leaves malformed ones as they are. */
export function percentDecoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** A path with forward slashes as part of an address. Letters stay readable. */
export function encodePath(path: string): string {
  return path.replace(/[%?#:\s]/g, encodeURIComponent);
}

/** Gives a link a new address, in a form that means the same in Markdown and HTML. */
export function relink({ start, end }: Link, url: string): Edit {
  const insert = url
    .replace(/[\s\p{Cc}"<>\\`|]/gu, encodeURIComponent)
    .replace(/['()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)
    .replace(/&(?=#?\w+;)/g, "&amp;");
  return { start, end, insert };
}
