import type { Place } from "../../base/diagnostics.ts";
import type { Group } from "../members.ts";

/** A .resx or JSON file of strings. */
export interface StringFile {
  readonly path: string;
  readonly format: "resx" | "json";
  /** The same for a neutral file and its translations. */
  readonly set: string;
  /** The locale in the file's name, in canonical form. */
  readonly locale?: string;
}

/** A string as a file holds it. */
export interface RawText {
  readonly key: string;
  readonly text: string;
  readonly comment?: string;
  readonly place: Place;
}

/** A string with its placeholders found. */
export interface ParsedText extends RawText {
  readonly parts: readonly Part[];
}

/** The strings of one file. */
export interface TextFile {
  readonly path: string;
  readonly locale: string;
  readonly texts: readonly ParsedText[];
}

/** A neutral file, which defines the keys, with its translations. */
export interface StringSet {
  readonly neutral: TextFile;
  readonly translations: readonly TextFile[];
}

/** What a placeholder's format asks of its argument. */
export type ArgumentKind = "any" | "numberOrDate" | "number" | "date";

/** Literal text, or a placeholder. */
export type Part = string | Placeholder;

/** The placeholder of an argument, by its name or index. */
export type Placeholder =
  & { readonly name: string; readonly kind: ArgumentKind }
  & (
    | {
      readonly type: "composite";
      readonly format?: string;
      readonly alignment?: number;
    }
    | {
      readonly type: "number" | "date";
      /** Options for `Intl`. */
      readonly options: object;
      readonly offset?: number;
    }
    | { readonly type: "select"; readonly branches: Branches }
    | {
      readonly type: "plural";
      readonly rules: "cardinal" | "ordinal";
      readonly offset: number;
      readonly branches: Branches;
    }
  );

/** The alternatives of a plural or a select, among them `other`. */
export type Branches = ReadonlyMap<string, readonly Part[]>;

/** A parameter of a string's function. */
export interface Parameter {
  readonly name: string;
  kind: ArgumentKind;
  /** Whether only translations use it. */
  readonly isOptional: boolean;
}

/** One key with all its texts. */
export interface CheckedString {
  readonly neutral: ParsedText;
  readonly translations: Map<string, ParsedText>;
  readonly parameters: Parameter[];
}

/** Strings and groups by their names in code. */
export type StringGroup = Group<CheckedString>;

/** Everything that is emitted. */
export interface Catalog {
  readonly defaultLocale: string;
  readonly currency?: string;
  /** The path of the first file of each locale that has translations. */
  readonly locales: ReadonlyMap<string, string>;
  readonly strings: readonly CheckedString[];
  readonly root: StringGroup;
}

/** Whether a placeholder's name is an index, as in `{0}`. */
export function isIndex(name: string): boolean {
  return /^\d+$/.test(name);
}

/** The placeholders of a text in order, those inside branches too. */
export function placeholdersOf(parts: readonly Part[]): Placeholder[] {
  return parts.flatMap((part) => {
    if (typeof part === "string") return [];
    const branches = "branches" in part ? [...part.branches.values()] : [];
    return [part, ...branches.flatMap(placeholdersOf)];
  });
}
