import { dirname, resolve } from "@std/path";
import { type Diagnostics, InputError, startOf } from "../base/diagnostics.ts";
import { CONFIG_NAMES, findFiles } from "../base/glob.ts";
import { type JsonNode, parseJsonSource } from "../base/json_source.ts";
import { resolveUserPath } from "../base/paths.ts";
import { readText } from "../base/read.ts";
import type { SourceText } from "../base/source_text.ts";
import {
  configFileFor,
  configFileIn,
  packageVersion,
  type ProjectOptions,
} from "./config_file.ts";
import { ConfigNode, type ConfigScope } from "./config_node.ts";
import {
  expandProperties,
  isVariableName,
  type Properties,
  readProperties,
} from "./properties.ts";

/** One deno.json, with the folder that it governs. */
export class Project {
  readonly configFile: string;
  /** The folder of the config file. Paths in the config start here. */
  readonly root: string;
  /** The absolute path of the folder for generated files. */
  readonly out: string;
  readonly properties: Properties = new Map();
  /** The properties that this run was given. */
  readonly overrides: Properties;
  /** The environment variables that may set a property. */
  readonly variables: readonly string[];
  readonly isWorkspace: boolean;
  readonly source: SourceText;
  readonly #tree: JsonNode;

  /** Throws where the file cannot be read or parsed; reports any other problem. */
  constructor(
    configFile: string,
    overrides: Properties,
    diagnostics: Diagnostics,
  ) {
    this.configFile = configFile;
    this.root = dirname(configFile);
    this.overrides = overrides;
    this.source = readText(configFile);
    this.#tree = parseJsonSource(this.source);
    this.properties = readProperties(
      this.manifest(diagnostics),
      overrides,
      packageVersion(this.root),
    );
    this.variables = this.config(diagnostics).get("properties").entries().map((
      [name],
    ) => name).filter(isVariableName);
    this.isWorkspace = this.manifest(diagnostics).get("workspace").exists;
    this.out = resolveUserPath(
      this.root,
      this.config(diagnostics).get("out").string() ?? "generated",
    );
  }

  /** The whole file. Problems in what is read from it go to `diagnostics`. */
  manifest(diagnostics: Diagnostics): ConfigNode {
    return new ConfigNode(this.scopeOf(this.source, diagnostics), this.#tree);
  }

  /** Reads a source as config, with this project's properties. */
  scopeOf(source: SourceText, diagnostics: Diagnostics): ConfigScope {
    const expand: ConfigScope["expand"] = (text, place) =>
      expandProperties(
        text,
        this.properties,
        (problem) => diagnostics.error(place, problem),
      );
    return { source, diagnostics, expand };
  }

  /** The `talaria` section, which may be absent. */
  config(diagnostics: Diagnostics): ConfigNode {
    return this.manifest(diagnostics).get("talaria");
  }
}

/** Opens the project that the options name, or the nearest one. */
export function openProject(
  options: ProjectOptions,
  diagnostics: Diagnostics,
): Project {
  const file = configFileFor(options);
  if (file === undefined) {
    throw InputError.at(startOf(resolve(options.cwd ?? ".", "deno.json")), {
      code: "config-not-found",
      message:
        "Cannot find a deno.json or deno.jsonc in this folder or above it",
      hint:
        "Run in a Deno project, name its config with --config, or make one with `gen init`.",
    });
  }
  return new Project(file, overridesOf(options), diagnostics);
}

/** The projects that one run serves: at a workspace's root, all with a `talaria` section. */
export function openProjects(
  options: ProjectOptions,
  diagnostics: Diagnostics,
): Project[] {
  const root = openProject(options, diagnostics);
  const members = memberConfigFiles(root, diagnostics)
    .flatMap((file) =>
      diagnostics.attempt(() =>
        new Project(file, overridesOf(options), diagnostics)
      ) ?? []
    );
  const configured = [root, ...members].filter((project) =>
    project.config(diagnostics).exists
  );
  return configured.length > 0 ? configured : [root];
}

/** The config files of a workspace's members; none where the project is no workspace. */
export function memberConfigFiles(
  project: Project,
  diagnostics: Diagnostics,
): string[] {
  const workspace = project.manifest(diagnostics).get("workspace");
  const members =
    (workspace.type === "object" ? workspace.get("members") : workspace)
      .strings() ?? [];
  const patterns = members.flatMap((member) =>
    member.startsWith("!")
      ? [member]
      : CONFIG_NAMES.map((name) => `${member.replace(/\/+$/, "")}/${name}`)
  );
  const folders = new Set(
    findFiles(project.root, patterns).map(({ path }) => dirname(path)),
  );
  folders.delete(project.root);
  return [...folders].flatMap((folder) => configFileIn(folder) ?? []);
}

function overridesOf(options: ProjectOptions): Properties {
  return new Map(Object.entries(options.properties ?? {}));
}
