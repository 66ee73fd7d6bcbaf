import { join } from "@std/path";
import type { GitFacts } from "../../base/git.ts";
import type { GeneratorContext } from "../../run/generator.ts";

const SHA_LENGTH = 9;

const INFO_KEYS = [
  "name",
  "version",
  "title",
  "description",
  "company",
  "product",
  "copyright",
  "configuration",
] as const;

/** The members of `Info`. */
export type InfoModel = Record<
  typeof INFO_KEYS[number] | "informationalVersion",
  string
>;

/** The members of `Git`. */
export type GitModel = Omit<GitFacts, "root"> & { readonly sha: string };

/** What git says, unless the config turns it off. */
export async function readGitModel(
  { config, inputs }: GeneratorContext,
): Promise<GitModel | undefined> {
  if (config.get("git").boolean() === false) return undefined;
  const { root: _, ...facts } = await inputs.git();
  return { ...facts, sha: facts.commit.slice(0, SHA_LENGTH) };
}

/** What `info`, the deno.json and a package.json say, unless the config turns it off. */
export function readInfoModel(
  context: GeneratorContext,
  sha: string,
): InfoModel | undefined {
  const { config, manifest, project } = context;
  const info = config.get("info");
  if (info.value === false) return undefined;
  const given = (key: typeof INFO_KEYS[number]) =>
    info.type === "boolean" ? undefined : info.get(key).string();
  if (info.type !== "boolean") info.allow(INFO_KEYS);

  const declared = (key: string) =>
    manifest.get(key).verbatim() ?? fromPackageJson(context, key);

  /** A property that was set wins over `info`, unless `info` builds on it. */
  function stamped(
    key: "version" | "configuration",
    property: string,
    unset: string,
  ): string {
    const value = project.properties.get(property)!;
    const written = given(key);
    if (written === undefined) return value;
    const isSet = project.overrides.has(property) || value !== unset;
    return !isSet ||
        info.get(key).sourceText.includes(`$(${property})`)
      ? written
      : value;
  }

  const name = given("name") ?? declared("name") ?? "";
  const version = stamped(
    "version",
    "Version",
    declared("version") ?? "0.0.0",
  );
  return {
    name,
    version,
    // A semantic version has one `+` at most.
    informationalVersion: sha === ""
      ? version
      : `${version}${version.includes("+") ? "." : "+"}${sha}`,
    title: given("title") ?? name,
    description: given("description") ??
      declared("description") ?? "",
    company: given("company") ?? "",
    product: given("product") ?? name,
    copyright: given("copyright") ?? "",
    configuration: stamped("configuration", "Configuration", "Debug"),
  };
}

function fromPackageJson(
  { inputs, project }: GeneratorContext,
  key: string,
): string | undefined {
  const file = join(project.root, "package.json");
  if (inputs.kind(file) !== "file") return undefined;
  try {
    const value = JSON.parse(inputs.text(file).text)[key];
    return typeof value === "string" ? value : undefined;
  } catch {
    // Deno reports one that is broken, and takes an empty one.
    return undefined;
  }
}
