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

/** What the deno.json and `info` say, unless the config turns it off. */
export function readInfoModel(
  { config, manifest, project }: GeneratorContext,
  sha: string,
): InfoModel | undefined {
  const info = config.get("info");
  if (info.value === false) return undefined;
  const given = (key: typeof INFO_KEYS[number]) =>
    info.type === "boolean" ? undefined : info.get(key).string();
  if (info.type !== "boolean") info.allow(INFO_KEYS);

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

  const name = given("name") ?? manifest.get("name").verbatim() ?? "";
  const version = stamped(
    "version",
    "Version",
    manifest.get("version").verbatim() ?? "0.0.0",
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
      manifest.get("description").verbatim() ?? "",
    company: given("company") ?? "",
    product: given("product") ?? name,
    copyright: given("copyright") ?? "",
    configuration: stamped("configuration", "Configuration", "Debug"),
  };
}
