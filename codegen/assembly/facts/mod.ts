import type { GeneratorContext } from "../../run/generator.ts";
import type { Section } from "../section.ts";
import { emitGit, emitInfo } from "./emit.ts";
import { readGitModel, readInfoModel } from "./read.ts";

export { withoutGitState } from "./emit.ts";

export async function infoSection(
  context: GeneratorContext,
): Promise<Section | undefined> {
  const info = readInfoModel(context, (await readGitModel(context))?.sha ?? "");
  return info && { name: "Info", lines: emitInfo(info) };
}

export async function gitSection(
  context: GeneratorContext,
): Promise<Section | undefined> {
  const git = await readGitModel(context);
  return git && { name: "Git", lines: emitGit(git) };
}
