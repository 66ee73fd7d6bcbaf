// The keys of the `talaria` section that turn on what is best for a new project.

import { selectResources } from "../../assembly/resources/select.ts";
import { startCostOf } from "../../assembly/resources/start_cost.ts";
import { protectMembers } from "../../assembly/strings/discover/changes.ts";
import { discoverStrings } from "../../assembly/strings/discover/mod.ts";
import { Diagnostics } from "../../base/diagnostics.ts";
import { kindOf } from "../../base/read.ts";
import {
  type ProjectContext,
  projectContext,
  sourcesMention,
} from "../../project/context.ts";
import { openProject, openProjects } from "../../project/project.ts";
import { generatedModules } from "../../project/project_files.ts";
import type { ConfigDraft } from "./config_draft.ts";
import type { Site } from "./site.ts";
import { hasPlugin } from "./wiring.ts";

const FURTHER_CONSTRAINTS =
  /@(?:format|multipleOf|exclusiveM(?:in|ax)imum|uniqueItems|message)\b/;
const READS_RESOURCES = /\bResources\b|\blookupResource\s*\(/;

/** Plans the keys that are missing, and gives the lines to tell the user. */
export async function addSettings({ config, top }: Site): Promise<string[]> {
  // A mistake in the section is for `gen` to report.
  const ignored = new Diagnostics();
  const served = openProjects({ config: config.file }, ignored);
  const project = served.find(({ configFile }) => configFile === config.file);
  // A section would have `gen` generate at a root that so far serves only members.
  if (!project) return [];
  if (top !== config) keepServing(top);

  const context = projectContext(project, ignored);
  const isInUse = hasPlugin(config) || generatedModules(project).length > 0;
  return [
    ...await addStrings(config, context, isInUse),
    ...addConstraints(config, context, isInUse),
    ...addModes(config, isInUse),
    ...addLazyAbove(config, context, isInUse),
  ];
}

/** Once a member has a section, `gen` serves the root only if that has one too. */
function keepServing(top: ConfigDraft): void {
  if (!kindOf(top.file) || top.node.get("talaria").exists) return;
  const root = openProject({ config: top.file }, new Diagnostics());
  if (generatedModules(root).length === 0) return;
  top.set("$.talaria", {}, "Added a talaria section");
}

async function addStrings(
  draft: ConfigDraft,
  context: ProjectContext,
  isInUse: boolean,
): Promise<string[]> {
  if (context.config.get("strings").exists) return [];
  const found = discoverStrings(context);
  const { section, lines } = isInUse
    ? await protectMembers(context, found)
    : found;
  if (section) draft.set("$.talaria.strings", section, "Added talaria.strings");
  return [...lines];
}

function addConstraints(
  draft: ConfigDraft,
  context: ProjectContext,
  isInUse: boolean,
): string[] {
  const shapes = draft.node.get("talaria").get("shapes");
  if (shapes.get("constraints").exists) return [];
  // No type check would show that factories have begun to refuse stored data.
  if (isInUse && sourcesMention(context, FURTHER_CONSTRAINTS)) {
    return [
      'Set talaria.shapes.constraints to "all" to check tags such as @format, once your data meets them.',
    ];
  }
  draft.set(
    "$.talaria.shapes.constraints",
    "all",
    "Added talaria.shapes.constraints, which checks tags such as @format",
  );
  return [];
}

function addModes(draft: ConfigDraft, isInUse: boolean): string[] {
  // A bundle that works today may call `jsonSchema` from outside the project.
  if (isInUse || draft.node.get("talaria").get("shapes").get("modes").exists) {
    return [];
  }
  draft.set(
    "$.talaria.shapes.modes",
    "used",
    "Added talaria.shapes.modes, which keeps unused code out of bundles",
  );
  return [];
}

function addLazyAbove(
  draft: ConfigDraft,
  context: ProjectContext,
  isInUse: boolean,
): string[] {
  const cost = startCostOf(selectResources(context));
  if (!cost || context.config.get("resources").get("lazyAbove").exists) {
    return [];
  }
  const effect =
    `files of over ${cost.lazyAbove} bytes then load on demand, with \`await file.load()\``;
  if (isInUse && sourcesMention(context, READS_RESOURCES)) {
    return [
      `Set talaria.resources.lazyAbove to ${cost.lazyAbove} for a quicker start: ${effect}.`,
    ];
  }
  draft.set(
    "$.talaria.resources.lazyAbove",
    cost.lazyAbove,
    `Added talaria.resources.lazyAbove: ${effect}`,
  );
  return [];
}
