import type { Place } from "../../../base/diagnostics.ts";
import { resolveUserPath } from "../../../base/paths.ts";
import type { ConfigNode } from "../../../project/config_node.ts";
import type { Workplace } from "../disk.ts";
import { type Access, ACCESS_KEYS, readAccess } from "../include/settings.ts";
import { sectionOf } from "../options_node.ts";
import type { Templates } from "./addresses.ts";
import { type Provider, PROVIDERS } from "./forge.ts";
import {
  readSectionRule,
  readWordRule,
  type SectionPattern,
  type WordPattern,
} from "./rules.ts";
import { readWordsFile } from "./words.ts";

/** A value, with where it was given. */
export interface Given {
  readonly value: string;
  readonly place: Place;
}

/** The `talaria.readme` section, or the options of `packageReadme`. */
export interface ReadmeSettings {
  readonly source?: Given;
  readonly out?: Given;
  readonly repository?: Given;
  readonly provider?: Provider;
  readonly addresses?: Templates;
  readonly ref?: string;
  readonly words: readonly WordPattern[];
  readonly sections: readonly SectionPattern[];
  readonly html: "keep" | "markdown" | "remove" | "error";
  readonly details: "keep" | "content";
  readonly imageHosts?: readonly string[];
  readonly access: Access;
  /** The files that `gen` writes, to which a link may lead before they exist. */
  readonly outputs: readonly string[];
  /** Leaves links relative, with a warning, where no repository is known. */
  readonly mayStayRelative?: boolean;
}

const KEYS = [
  "source",
  "repository",
  "provider",
  "addresses",
  "ref",
  "words",
  "wordsFile",
  "sections",
  "html",
  "details",
  "imageHosts",
  ...ACCESS_KEYS,
];

/** Reads the settings. Those of a config also have `out`, and inherit `access`. */
export function readReadmeSettings(
  node: ConfigNode,
  workplace: Workplace,
  config?: { readonly access: Access },
): ReadmeSettings {
  const get = sectionOf(node, config ? [...KEYS, "out"] : KEYS);
  return {
    source: given(get("source")),
    out: given(get("out")),
    repository: given(get("repository")),
    provider: get("provider").oneOf(PROVIDERS),
    addresses: readTemplates(get("addresses")),
    ref: given(get("ref"))?.value,
    words: [
      ...get("words").items().flatMap((item) => readWordRule(item, workplace)),
      ...wordsInFile(given(get("wordsFile")), workplace),
    ],
    sections: get("sections").items()
      .flatMap((item) => readSectionRule(item, workplace)),
    html: get("html").oneOf(["keep", "markdown", "remove", "error"]) ?? "keep",
    details: get("details").oneOf(["keep", "content"]) ?? "keep",
    imageHosts: get("imageHosts").strings(),
    access: readAccess(get, config?.access),
    outputs: [],
  };
}

/** An empty value counts as none, so that a property can leave the choice to git. */
function given(node: ConfigNode): Given | undefined {
  const value = node.string();
  return value ? { value, place: node.place } : undefined;
}

function readTemplates(node: ConfigNode): Templates | undefined {
  if (!node.exists) return undefined;
  node.allow(["link", "image"]);
  const [link, image] = ["link", "image"].map((key) => {
    const value = node.get(key).required();
    const template = value.string();
    const isSound = /^(?:https?:\/\/|\{repository\})/.test(template ?? "") &&
      template!.includes("{path}") &&
      !/\{(?!(?:repository|ref|path)\})/.test(template!);
    if (template !== undefined && !isSound) {
      value.error({
        code: "config-wrong-value",
        message:
          `Cannot read the config: ${value.label} is no address template`,
        hint:
          "Write an http(s) address with {path} in it. The other placeholders are {repository} and {ref}.",
      });
    }
    return template ?? "";
  });
  return { link, image };
}

function wordsInFile(
  file: Given | undefined,
  { disk, folder, diagnostics }: Workplace,
): WordPattern[] {
  const source = file &&
    diagnostics.attempt(() =>
      disk.text(resolveUserPath(folder, file.value), file.place)
    );
  return source ? readWordsFile(source, diagnostics) : [];
}
