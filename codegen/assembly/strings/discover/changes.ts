// What a new `strings` section would do to code that uses today's `Strings`.

import { Diagnostics } from "../../../base/diagnostics.ts";
import { memberAccess } from "../../../base/escape.ts";
import { parseJsonSource } from "../../../base/json_source.ts";
import { SourceText } from "../../../base/source_text.ts";
import { ConfigNode } from "../../../project/config_node.ts";
import type { ProjectContext } from "../../../project/context.ts";
import { firstFew } from "../describe.ts";
import { loadCatalog } from "../load.ts";
import type { CheckedString } from "../model.ts";
import { leavesOf, nameStrings } from "../names.ts";
import type { Discovery } from "./mod.ts";

/** A string, with the names that lead to it. */
type Member = [path: string[], string: CheckedString];

/**
 * Fits a discovery to a project that is in use. It says which members change,
 * and takes the section back where that would only break code that works.
 */
export async function protectMembers(
  context: ProjectContext,
  discovery: Discovery,
): Promise<Discovery> {
  const { section, lines } = discovery;
  if (!section) return discovery;
  const before = await readWith(context, {});
  if (before.members.size === 0) return discovery;
  const after = await readWith(context, section);
  const changed = [...before.members].flatMap(([key, member]) => {
    const change = describeChange(member, after.members.get(key));
    return change ? [{ member, change }] : [];
  });
  const isNamed = namedInSources(context);
  const used = changed.filter(({ member }) => isNamed(member));
  const listed = firstFew(
    [...new Set([...used, ...changed])].map(({ change }) => change),
  );
  if (used.length > 0 && !before.isMisread) {
    return {
      lines: [
        ...lines,
        `Left talaria.strings unset, as it would break code that uses Strings: ${listed}.`,
        `To switch, set it to ${JSON.stringify(section)}, and mend that code.`,
      ],
    };
  }
  return {
    section,
    lines: [
      ...lines,
      changed.length > 0
        ? `This changes Strings, so type-check after the next run: ${listed}.`
        : "Strings keeps its members. Blank texts, quotes and formats follow the syntax from the next run.",
    ],
  };
}

/** The members by key, under a section that need not be in the config. */
async function readWith(
  outer: ProjectContext,
  strings: object,
): Promise<{ members: Map<string, Member>; isMisread: boolean }> {
  const diagnostics = new Diagnostics();
  const { project } = outer;
  const source = new SourceText(
    project.configFile,
    JSON.stringify({ strings }),
  );
  const config = new ConfigNode(
    project.scopeOf(source, diagnostics),
    parseJsonSource(source),
  );
  const catalog = await loadCatalog({ ...outer, config, diagnostics });
  const members = catalog ? leavesOf(nameStrings(catalog, diagnostics)) : [];
  return {
    members: new Map(members.map((member) => [member[1].key, member])),
    isMisread: diagnostics.all.some(({ code, severity }) =>
      severity === "error" || code.startsWith("strings-seems-")
    ),
  };
}

function describeChange(
  [path, string]: Member,
  after: Member | undefined,
): string | undefined {
  const nameOf = (path: string[]) =>
    `Strings${path.map(memberAccess).join("")}`;
  const argumentsOf = ({ parameters }: CheckedString) =>
    `(${parameters.map(({ name }) => name).join(", ")})`;
  const name = nameOf(path);
  if (!after) return `${name} and the key "${string.key}" go`;
  if (nameOf(after[0]) !== name) return `${name} becomes ${nameOf(after[0])}`;
  if (argumentsOf(after[1]) !== argumentsOf(string)) {
    return `${name} takes ${argumentsOf(after[1])}`;
  }
}

/** Goes by words, since code may keep a group in a variable or look a key up. */
function namedInSources(
  { sources, inputs }: ProjectContext,
): (member: Member) => boolean {
  const text = sources().map((path) => inputs.searchable(path)).join("\n");
  const words = new Set(text.match(/[\p{ID_Continue}$]+/gu));
  const usesStrings = ["Strings", "stringsFor", "lookupString"]
    .some((name) => words.has(name));
  return ([path, { key }]) =>
    usesStrings &&
    (path.every((name) => words.has(name)) || text.includes(key));
}
