// Works out the staged folder in memory.

import { basename, join } from "@std/path";
import { startOf } from "../../base/diagnostics.ts";
import { isInside } from "../../base/paths.ts";
import { listFolder, readBytes, readText } from "../../base/read.ts";
import { didYouMean } from "../../base/wording.ts";
import type { GeneratorContext } from "../../run/generator.ts";
import { jsonPoke } from "../json/json_poke.ts";
import { projectReadme } from "../markdown/project_readme.ts";
import { Collector, isModule } from "./collect.ts";
import { mergeRequirements } from "./dependencies.ts";
import { Graph } from "./graph.ts";
import { onlyPeers, type Peers, peersOf, withPeerRange } from "./peers.ts";
import { jsxOptions, rewriteModule } from "./rewrite.ts";
import type { PackSettings } from "./settings.ts";
import {
  globalTypeFiles,
  type StagedConfig,
  stagedConfig,
} from "./staged_config.ts";
import { MANIFEST_NAMES, type Owner, Workspace } from "./workspace.ts";

/** A file of the staged folder. */
export interface StagedFile {
  /** The file that it was made from. */
  readonly origin: string;
  readonly content: string | Uint8Array;
}

/** A package that is ready for Deno. */
export interface Stage {
  /** By their paths within the folder. The deno.json is not among them. */
  readonly files: ReadonlyMap<string, StagedFile>;
  readonly config: StagedConfig;
  /** The staged paths of modules that run, although no export imports them. */
  readonly entries: readonly string[];
  /** The staged path of each export's own declarations, where it is JavaScript that has any. */
  readonly ownTypes: ReadonlyMap<string, string>;
  /** With the peers that the code imports. */
  readonly dependencies: Readonly<Record<string, string>>;
  readonly peers: Peers;
  readonly inlined: readonly string[];
  readonly workspace: Workspace;
}

const LICENSE = /^(?:licen[cs]e|copying|notice)(?:[-.]|$)/i;
const README = /^readme\.(?:md|markdown)$/i;
const LOCK_NAMES = ["deno.lock", "package-lock.json"];

/** Stages the member. The result is of no use where errors were reported. */
export async function stagePackage(
  context: GeneratorContext,
  settings: PackSettings,
): Promise<Stage> {
  const { project, diagnostics } = context;
  const workspace = new Workspace(context);
  const graph = new Graph(project, workspace);
  const found = new Collector(context, {
    workspace,
    graph,
    inline: new Set(settings.inline.flatMap((node) => node.string() ?? [])),
  });
  const { bins } = settings.packageJson;
  await found.walk([...settings.exports.values(), ...bins]);
  const shipped = new Set([...found.modules.keys(), ...found.files.keys()]);
  const needed = new Set(found.requirements.map(({ alias }) => alias));
  const owners = [
    ...new Set([
      workspace.member,
      ...[...shipped].map((path) => workspace.ownerOf(path)),
    ]),
  ];
  await found.walk(globalTypeFiles(workspace, owners));
  const peers = peersOf(
    settings,
    owners,
    found.requirements,
    workspace,
    diagnostics,
  );
  const peerRanges = onlyPeers(peers, workspace.member);
  const dependencies = mergeRequirements(
    found.requirements.map((each) =>
      withPeerRange(each, peerRanges.get(each.alias))
    ),
    project.root,
    diagnostics,
  );

  const files = new Map<string, StagedFile>();
  function add(
    origin: string,
    read: () => StagedFile["content"],
    name = workspace.stagedPath(origin),
  ): void {
    const earlier = files.get(name)?.origin;
    if (earlier === undefined) {
      diagnostics.attempt(() => files.set(name, { origin, content: read() }));
    } else if (earlier !== origin) {
      diagnostics.error(startOf(origin), {
        code: "pack-path-taken",
        message: `Cannot stage the file as ${name}: ${earlier} goes there too`,
        hint: "Rename one of the two.",
      });
    }
  }
  for (const [path, module] of found.modules) {
    add(path, () => rewriteModule(module, found, workspace, diagnostics));
  }
  for (const [path, place] of found.files) {
    add(
      path,
      () =>
        path === project.configFile
          ? withVersion(path, settings.version)
          : readBytes(path, place),
    );
  }
  for (const path of assetsOf(found, workspace.member, settings)) {
    add(path, () => readBytes(path));
  }
  for (const path of licensesOf(workspace)) {
    add(path, () => readBytes(path), basename(path));
  }
  const readme = await projectReadme(context);
  if (readme !== undefined) {
    for (const name of files.keys()) if (README.test(name)) files.delete(name);
    const origin = join(project.root, "README.md");
    files.set("README.md", { origin, content: readme });
  }

  const checkOnly = [...found.modules.keys(), ...found.files.keys()]
    .filter((path) => !shipped.has(path))
    .map((path) => workspace.stagedPath(path));
  return {
    files,
    config: stagedConfig({
      settings,
      workspace,
      owners,
      dependencies,
      checkOnly,
      jsx: jsxOptions(found),
    }),
    entries: [
      ...found.entries,
      ...bins.map(({ path }) => path).filter(isModule),
    ]
      .map((path) => workspace.stagedPath(path)),
    ownTypes: new Map([...settings.exports].flatMap(([name, { path }]) => {
      const types = graph.ownTypesOf(path) ?? found.declarations.get(path);
      return types ? [[name, workspace.stagedPath(types)]] : [];
    })),
    peers,
    dependencies: Object.fromEntries(
      dependencies.filter(({ alias }) => needed.has(alias))
        .map(({ alias, range }) => [alias, peerRanges.get(alias) ?? range]),
    ),
    inlined: inlinedNames(context, settings, owners.slice(1), [...needed]),
    workspace,
  };
}

/** The member's published files, but for code, configs and earlier packs. */
function assetsOf(
  found: Collector,
  member: Owner,
  { out, folder }: PackSettings,
): string[] {
  const isOutput = (path: string) =>
    isInside(out, member.folder)
      ? isInside(folder, path) || path.startsWith(`${folder}-`)
      : isInside(out, path);
  return found.publishedBy(member).filter((path) =>
    !isModule(path) && !isOutput(path) &&
    ![...MANIFEST_NAMES, ...LOCK_NAMES].includes(basename(path))
  );
}

/** The member's licence files, else the workspace's. */
function licensesOf({ chain }: Workspace): string[] {
  return chain.map(({ folder }) =>
    listFolder(folder)
      .filter(({ name, kind }) =>
        kind === "file" && LICENSE.test(name) && !isModule(name)
      )
      .map(({ name }) => join(folder, name))
  ).findLast((paths) => paths.length > 0) ?? [];
}

/** The member's config, for code that imports it to learn its version. */
function withVersion(file: string, version: string): string {
  const { text } = readText(file);
  return jsonPoke({ text }, "$.version", JSON.stringify(version), { raw: true })
    .text;
}

/** The names of the packages inside. Warns of an `inline` entry that is not among them. */
function inlinedNames(
  { diagnostics }: GeneratorContext,
  { inline }: PackSettings,
  owners: readonly Owner[],
  dependencies: readonly string[],
): string[] {
  const names = owners.flatMap(({ name }) => name ?? []).sort();
  for (const node of inline) {
    const name = node.string();
    if (name === undefined || names.includes(name)) continue;
    diagnostics.warn(node.place, {
      code: "pack-inline-unused",
      message: `The exports reach no member or linked package named ${name}`,
      hint: `${didYouMean(name, dependencies)}Correct or remove the entry.`,
    });
  }
  return names;
}
