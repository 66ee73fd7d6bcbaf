// Walks from the exports to every file and package that they reach.

import { dirname, fromFileUrl, toFileUrl } from "@std/path";
import { InputError, type Place, startOf } from "../../base/diagnostics.ts";
import { isInside, relativePath } from "../../base/paths.ts";
import { kindOf } from "../../base/read.ts";
import type { SourceText } from "../../base/source_text.ts";
import type { GeneratorContext } from "../../run/generator.ts";
import { publishedFiles } from "./assets.ts";
import type { Requirement } from "./dependencies.ts";
import {
  findReferences,
  pastShebang,
  type Reference,
} from "./find_references.ts";
import { JSX_RUNTIME } from "./graph.ts";
import { moduleReader, type ReadModule } from "./sources.ts";
import {
  type Mention,
  type Surroundings,
  type Target,
  targetOf,
} from "./targets.ts";
import type { Owner } from "./workspace.ts";

/** A module that goes into the package. */
export interface PackedModule {
  readonly source: SourceText;
  /** A reference has no target where Deno's graph says nothing of it. */
  readonly links: readonly { reference: Reference; target?: Target }[];
}

const MODULE = /\.[mc]?[jt]sx?$/i;
const TYPESCRIPT = /(?<!\.d)\.[mc]?tsx?$/i;

/** Whether a path names JavaScript or TypeScript. */
export function isModule(path: string): boolean {
  return MODULE.test(path);
}

/** Gathers the content of a package. */
export class Collector {
  readonly modules = new Map<string, PackedModule>();
  /** The files to copy as they are, each with the place that names it. */
  readonly files = new Map<string, Place>();
  /** Modules that only a URL leads to, such as those of workers. */
  readonly entries = new Set<string>();
  /** The declarations that a package.json gives to JavaScript modules. */
  readonly declarations = new Map<string, string>();
  readonly requirements: Requirement[] = [];
  /** What each alias stood for where it was first imported. */
  readonly aliases = new Map<string, Target>();
  readonly #context: GeneratorContext;
  readonly #surroundings: Surroundings;
  readonly #read: ReadModule;
  readonly #seen = new Set<string>();
  readonly #published = new Map<Owner, string[]>();
  #waiting = new Map<string, Place>();

  constructor(context: GeneratorContext, surroundings: Surroundings) {
    this.#context = context;
    this.#surroundings = surroundings;
    this.#read = moduleReader(context);
  }

  /** Adds these files, and all that they reach. */
  async walk(roots: Iterable<{ path: string; place: Place }>): Promise<void> {
    for (const { path, place } of roots) this.#reach(path, place);
    while (this.#waiting.size > 0) {
      const batch = this.#waiting;
      this.#waiting = new Map();
      await this.#surroundings.graph.load([...batch.keys()]);
      for (const [path, place] of batch) {
        await this.#context.diagnostics.attemptAsync(async () =>
          this.#addModule(await this.#read(path, place))
        );
      }
    }
  }

  #reach(path: string, place: Place): void {
    if (this.#seen.has(path)) return;
    this.#seen.add(path);
    if (kindOf(path) !== "file") {
      this.#context.diagnostics.error(place, {
        code: "file-not-found",
        message: `Cannot pack ${
          relativePath(this.#context.project.root, path)
        }: it does not exist`,
        hint: "Correct the path. For a generated file, run `deno task gen`.",
      });
    } else (isModule(path) ? this.#waiting : this.files).set(path, place);
  }

  #addModule(source: SourceText): void {
    const { file: importer, text } = source;
    const written = findReferences(importer, text);
    const links = [...this.#jsxFromConfig(source, written), ...written].map((
      reference,
    ) => ({
      reference,
      target: this.#context.diagnostics.attempt(() =>
        this.#follow(reference, {
          specifier: reference.specifier,
          importer,
          place: source.placeAt(reference.start),
        })
      ),
    }));
    this.modules.set(importer, { source, links });
    for (const { reference: { kind, specifier, start }, target } of links) {
      if (kind !== "import" || !target || !("path" in target)) continue;
      const types = this.#surroundings.graph.declarationsOf(
        importer,
        specifier,
      );
      if (!types || written.some(({ subject }) => subject === specifier)) {
        continue;
      }
      this.declarations.set(target.path, types);
      this.#reach(types, source.placeAt(start));
    }
  }

  /** Empty references for the JSX pragmas that a package's config implies. */
  #jsxFromConfig(
    { file, text }: SourceText,
    written: Reference[],
  ): Reference[] {
    const runtime = this.#surroundings.graph.jsxRuntime(file);
    if (!runtime) return [];
    const start = pastShebang(text);
    const kinds = runtime.type && runtime.type !== runtime.code
      ? ["jsxImportSource", "jsxImportSourceTypes"] as const
      : ["jsxImportSource"] as const;
    const isWritten = (kind: string) =>
      written.some((each) =>
        each.kind === kind || each.specifier === runtime.specifier
      );
    return kinds.filter((kind) => !isWritten(kind)).map((kind) => ({
      kind,
      specifier: runtime.specifier,
      start,
      end: start,
    }));
  }

  #follow(reference: Reference, mention: Mention): Target | undefined {
    const { kind, specifier } = reference;
    const { importer, place } = mention;
    const isRelative = /^\.\.?(?:\/|$)/.test(specifier);
    if (kind === "computed" || kind === "place") return undefined;
    if (kind === "url" || (kind === "resolve" && isRelative)) {
      return this.#followUrl(reference, mention);
    }
    const url = this.#surroundings.graph.resolve(importer, reference) ??
      (kind === "resolve" ? URL.parse(specifier)?.href : undefined);
    if (url === undefined) {
      if (kind !== "import") return undefined;
      throw InputError.at(place, {
        code: "pack-unresolved",
        message:
          `Cannot pack the import of "${specifier}": Deno cannot resolve it`,
        hint:
          "Correct what `deno check` reports. In a generated file, run `deno task gen` with the same properties.",
      });
    }
    const target = targetOf(url, mention, this.#surroundings);
    if (
      kind.startsWith("jsx") &&
      ("path" in target || !JSX_RUNTIME.test(target.specifier))
    ) {
      throw InputError.at(place, {
        code: "pack-jsx-source",
        message: "Cannot pack the module: its JSX runtime is not a package's",
        hint: "Take jsxImportSource from npm, JSR or a published member.",
      });
    }
    if ("path" in target) this.#reach(target.path, place);
    else if (target.requirement) this.requirements.push(target.requirement);
    if (!isRelative && !this.aliases.has(specifier)) {
      this.aliases.set(specifier, target);
    }
    return target;
  }

  #followUrl(
    { specifier, isWorker }: Reference,
    { importer, place }: Mention,
  ): Target | undefined {
    const url = URL.parse(specifier, toFileUrl(importer));
    if (url?.protocol !== "file:" || specifier.startsWith("/")) {
      return undefined;
    }
    const path = fromFileUrl(url).replace(/[\\/]$/, "");
    const kind = kindOf(path);
    if (!kind || isInside(path, dirname(importer))) return undefined;
    const suffix = (url.pathname.endsWith("/") ? "/" : "") + url.search +
      url.hash;
    if (kind === "file" && (isWorker || TYPESCRIPT.test(path))) {
      this.entries.add(path);
      this.#reach(path, place);
      return { path, suffix };
    }
    // Code also names files, such as .env, that must never be published.
    const found = this.publishedBy(this.#surroundings.workspace.ownerOf(path))
      .filter((file) => isInside(path, file));
    for (const file of found) this.files.set(file, startOf(file));
    if (found.length > 0) return { path, suffix };
    this.#context.diagnostics.warn(place, {
      code: "pack-file-left-out",
      message: `${specifier} is not in the package: it is ignored or excluded`,
      hint: "If the package needs it, name it in publish.include.",
    });
  }

  /** The files that a package would publish by itself. */
  publishedBy(owner: Owner): string[] {
    if (!this.#published.has(owner)) {
      const [root] = this.#surroundings.workspace.chain;
      this.#published.set(owner, publishedFiles(owner, root));
    }
    return this.#published.get(owner)!;
  }
}
