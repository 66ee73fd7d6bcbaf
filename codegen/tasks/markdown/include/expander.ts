import { basename } from "@std/path";
import {
  type Diagnostics,
  InputError,
  type Place,
  type Problem,
} from "../../../base/diagnostics.ts";
import {
  describeSize,
  MAX_FILE_SIZE,
  MAX_NESTING,
} from "../../../base/limits.ts";
import { didYouMean } from "../../../base/wording.ts";
import type { Workplace } from "../disk.ts";
import { around, lostDefinitions } from "../syntax/definitions.ts";
import {
  byStart,
  covers,
  type Draft,
  type Edit,
  type Span,
  splice,
  startingIn,
  trimmed,
  withBlocks,
} from "../syntax/draft.ts";
import { removals } from "../syntax/lines.ts";
import { percentDecoded } from "../syntax/urls.ts";
import { type Directive, isMarker } from "./directives.ts";
import { Document, type Section } from "./document.ts";
import { checkLabels } from "./labels.ts";
import { dedented, flatEdits, oldContent } from "./layout.ts";
import { rebaseLinks } from "./rebase.ts";
import type { Access } from "./settings.ts";
import { Sources } from "./sources.ts";

/** A download that did not happen, at the directive that asks for it. */
type Gap = readonly [Place, Problem];

/** Text with all includes in it. It lacks something where there are gaps. */
interface Expansion {
  readonly draft?: Draft;
  readonly gaps: readonly Gap[];
}

/** One link in the chain of includes that leads to a section. */
interface Step {
  readonly key: string;
  readonly name: string;
}

/** Works out what includes stand for, and reports their problems. */
export class Expander {
  readonly #diagnostics: Diagnostics;
  readonly #sources: Sources;
  readonly #expansions = new Map<string, Expansion>();

  constructor(workplace: Workplace, access: Access) {
    this.#sources = new Sources(workplace, access);
    this.#diagnostics = workplace.diagnostics;
  }

  /** A file with its includes and without markers, to be read from a folder. */
  async flatten(
    path: string,
    folder: string,
    namedAt?: Place,
  ): Promise<Document> {
    const document = this.#sources.file(path, namedAt);
    const whole = { ...document.body, start: 0 };
    const { draft, gaps } = await this.#expand(document, whole, folder, [
      stepTo(document),
    ]);
    this.#fail(gaps);
    if (draft!.text === document.draft.text) return document;
    const flat = new Document(path, draft!);
    if (document.directives.length > 0) checkLabels(flat, this.#diagnostics);
    return flat;
  }

  /** The text of a flattened copy, which ends as text files do. */
  async copyOf(path: string, folder: string, namedAt?: Place): Promise<string> {
    const { text } = trimmed((await this.flatten(path, folder, namedAt)).draft);
    return text && `${text}\n`;
  }

  /** The content for a directive in a file; nothing where the old content must stay. */
  async contentOf(
    document: Document,
    directive: Directive,
    folder: string,
  ): Promise<Draft | undefined> {
    const { draft, gaps } = await this.#fill(document, directive, folder, [
      stepTo(document),
    ]);
    return this.#fail(gaps) ? undefined : draft;
  }

  #fail(gaps: readonly Gap[]): boolean {
    for (const gap of gaps) this.#diagnostics.error(...gap);
    return gaps.length > 0;
  }

  async #fill(
    document: Document,
    directive: Directive,
    folder: string,
    chain: readonly Step[],
  ): Promise<Expansion> {
    const place = document.draft.placeAt(directive.start);
    const expansion =
      await this.#diagnostics.attemptAsync(() =>
        this.#follow(document, directive.target, place, folder, chain)
      ) ?? { gaps: [] };
    if (
      expansion.gaps.length === 0 ||
      !/[^\s>]/.test(oldContent(document.draft.text, directive))
    ) return expansion;
    for (const [at, problem] of expansion.gaps) {
      const hint = `The old content stays. ${problem.hint}`;
      this.#diagnostics.warn(at, { ...problem, hint });
    }
    return { gaps: [] };
  }

  async #follow(
    from: Document,
    target: string,
    place: Place,
    folder: string,
    chain: readonly Step[],
  ): Promise<Expansion> {
    const { name, anchor } = splitTarget(target);
    const document = await this.#sources.open(name, from, place);
    if ("code" in document) return { gaps: [[place, document]] };
    const step = stepTo(document, anchor);
    checkChain(chain, step, place);
    const key = `${folder}\0${step.key}`;
    if (this.#expansions.has(key)) return this.#expansions.get(key)!;

    const section = anchor === undefined
      ? document.body
      : document.sections.get(anchor);
    // A file may hand on an anchor that it includes itself.
    const relay = section
      ? undefined
      : document.directives.find((each) =>
        splitTarget(each.target).anchor === anchor
      );
    if (!section && !relay) throw missingAnchor(document, target, place);
    const { draft, gaps } = await this.#expand(
      document,
      section ?? { ...relay!, indent: relay!.opening.indent },
      folder,
      [...chain, step],
    );
    const followsAnchor = section !== undefined &&
      document.draft.text[section.start - 1] === ">";
    const expansion = { draft: tidied(draft!, followsAnchor), gaps };
    this.#expansions.set(key, expansion);
    return expansion;
  }

  async #expand(
    document: Document,
    section: Section,
    folder: string,
    chain: readonly Step[],
  ): Promise<Expansion> {
    const { draft: source, outline, location } = document;
    const edits: Edit[][] = [];
    const gaps = new Set<Gap>();
    const replaced: Span[] = [];
    const dropped: Span[] = [];
    let size = section.end - section.start;
    for (const directive of startingIn(document.directives, section)) {
      const content = await this.#fill(document, directive, folder, chain);
      for (const gap of content.gaps) gaps.add(gap);
      if (!content.draft) {
        const { opening, closing } = directive;
        dropped.push(...closing ? [opening, closing] : [opening]);
        continue;
      }
      size += content.draft.text.length;
      if (size > MAX_FILE_SIZE) throw tooLarge(source.placeAt(directive.start));
      replaced.push(directive);
      if (content.draft.text === "") dropped.push(directive);
      else edits.push(flatEdits(source.text, directive, content.draft));
    }

    const isKept = ({ start }: Span) => !covers(replaced, start);
    const rebased = (span: Span) =>
      rebaseLinks(startingIn(outline.links, span), location, folder);
    const markers = startingIn(outline.comments, section).filter(isMarker);
    edits.push(
      rebased(section).filter(isKept),
      removals(
        source.text,
        [...dropped, ...markers.filter(isKept)].sort(byStart),
      ),
    );
    const definitions = lostDefinitions(outline, around(section, replaced))
      .filter(isKept).map((span) => splice(source, rebased(span), span));
    const body = dedented(
      splice(source, edits.flat(), section),
      section.indent,
    );
    return { draft: withBlocks(body, definitions), gaps: [...gaps] };
  }
}

function splitTarget(target: string): { name: string; anchor?: string } {
  const bare = target.replace(/^"(.+)"$/, "$1");
  // A folder such as `C#/` may have the sign in its name.
  const [, name, anchor] = /^(.*)#([^#\\/]+)$/.exec(bare) ?? [];
  return anchor === undefined
    ? { name: bare }
    : { name, anchor: percentDecoded(anchor).toLowerCase() };
}

function stepTo({ location }: Document, anchor?: string): Step {
  const suffix = anchor === undefined ? "" : `#${anchor}`;
  return { key: location + suffix, name: basename(location) + suffix };
}

/** Without the blank lines around it, and the spaces after an anchor on its line. */
function tidied(draft: Draft, followsAnchor: boolean): Draft {
  const end = followsAnchor ? draft.text.search(/[^ \t]|$/) : 0;
  return trimmed(splice(draft, [{ start: 0, end, insert: "" }]));
}

function checkChain(chain: readonly Step[], step: Step, place: Place): void {
  const first = chain.findIndex(({ key }) => key === step.key);
  if (first >= 0) {
    const cycle = [...chain.slice(first), step].map(({ name }) => name);
    throw InputError.at(place, {
      code: "include-cycle",
      message: `Cannot include ${step.name}: it includes itself (${
        cycle.join(" -> ")
      })`,
      hint: "Remove one of these includes, or narrow it with an anchor.",
    });
  }
  if (chain.length <= MAX_NESTING) return;
  throw InputError.at(place, {
    code: "nesting-too-deep",
    message:
      `Cannot include ${step.name}: includes nest deeper than the limit of ${MAX_NESTING} levels`,
    hint: "Include the file from further up.",
  });
}

function missingAnchor(
  { sections, location }: Document,
  target: string,
  place: Place,
): InputError {
  const anchor = splitTarget(target).anchor!;
  return InputError.at(place, {
    code: "include-anchor-not-found",
    message: `Cannot include #${anchor}: ${
      basename(location)
    } has no such anchor or heading`,
    hint: `${
      didYouMean(anchor, sections.keys())
    }Mark the section with <!-- #${anchor} -->.`,
  });
}

function tooLarge(place: Place): InputError {
  return InputError.at(place, {
    code: "include-too-large",
    message: `Cannot include the file: the result is past the limit of ${
      describeSize(MAX_FILE_SIZE)
    }`,
    hint: "Include less.",
  });
}
