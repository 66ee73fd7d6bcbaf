import { basename, join } from "@std/path";
import { openProjects, type Project } from "../config/project.ts";
import { declaredProperties } from "../config/properties.ts";
import { Diagnostics, startOf } from "../diagnostics.ts";
import { isGeneratedFile } from "../io/marker.ts";
import { kindOf } from "../io/read.ts";
import {
  removeFile,
  removeFolder,
  removeFolderIfEmpty,
  writeFiles,
} from "../io/write.ts";
import { didYouMean } from "../nearest.ts";
import type { GenerateOptions, GenerateResult } from "./generate.ts";
import { LAZY_FOLDER } from "./generator.ts";
import { type Plan, planProject } from "./plan.ts";
import { generatedModules, STATE_FOLDER } from "./project_files.ts";
import { readStamp, stampFiles } from "./stamp.ts";

type Changes = Partial<
  Pick<GenerateResult, "written" | "unchanged" | "removed">
>;

/** Opens the projects, runs their generators, and checks or writes the outputs. */
export async function runInFull(
  options: GenerateOptions,
): Promise<GenerateResult> {
  const diagnostics = new Diagnostics();
  const projects =
    diagnostics.attempt(() => openProjects(options, diagnostics)) ?? [];
  checkProjects(projects, options, diagnostics);

  const plans: Plan[] = [];
  for (const project of options.clean ? [] : projects) {
    const plan = await diagnostics.attemptAsync(() =>
      planProject(project, diagnostics, options.onProgress)
    );
    if (plan) plans.push(plan);
  }

  const finish = async () =>
    options.clean
      ? await clean(projects)
      : options.check
      ? check(plans, diagnostics)
      : await apply(plans);
  const changes = diagnostics.hasErrors
    ? {}
    : await diagnostics.attemptAsync(finish);
  const notesOf = ({ project, notes }: Plan) =>
    projects.length > 1
      ? notes.map((note) => `${basename(project.root)}: ${note}`)
      : notes;
  return {
    ok: !diagnostics.hasErrors,
    diagnostics: diagnostics.all,
    written: [],
    unchanged: [],
    removed: [],
    ...changes,
    inputs: [
      ...new Set([
        ...projects.map(({ configFile }) => configFile),
        ...plans.flatMap(({ inputs }) => inputs),
      ]),
    ],
    notes: plans.flatMap(notesOf),
  };
}

/** Finds the mistakes that show only across the projects of a run. */
function checkProjects(
  projects: Project[],
  { properties = {} }: GenerateOptions,
  diagnostics: Diagnostics,
): void {
  for (const project of projects) {
    const first = projects.find(({ out }) => out === project.out)!;
    if (first === project) continue;
    project.config(diagnostics).get("out").error({
      code: "output-shared",
      message:
        `Cannot generate into ${project.out}: ${first.configFile} does so too`,
      hint: "Give each member its own talaria.out.",
    });
  }
  const known = projects.flatMap((project) =>
    declaredProperties(project.config(diagnostics))
  );
  for (const name of projects.length > 0 ? Object.keys(properties) : []) {
    if (
      known.includes(name) ||
      projects.some(({ source }) => source.text.includes(`$(${name})`))
    ) continue;
    diagnostics.warn(projects[0].config(diagnostics).get("properties").place, {
      code: "property-unknown",
      message:
        `The property ${name} was given, but the config does not declare it`,
      hint: `${didYouMean(name, known)}Declare it in talaria.properties.`,
    });
  }
}

function check(plans: Plan[], diagnostics: Diagnostics): Changes {
  const files = plans.flatMap((plan) => plan.files);
  const report = (path: string, cause: string) =>
    diagnostics.error(startOf(path), {
      code: "output-stale",
      message: cause,
      hint: "Run `deno task gen`.",
    });
  for (const { path } of files.filter(({ isStale }) => isStale)) {
    report(path, kindOf(path) ? "The file is stale" : "The file is missing");
  }
  for (const path of plans.flatMap(({ orphans }) => orphans)) {
    report(path, "The file is stale: nothing generates it now");
  }
  return {
    unchanged: files.filter(({ isStale }) => !isStale).map(({ path }) => path),
  };
}

async function apply(plans: Plan[]): Promise<Changes> {
  const files = plans.flatMap((plan) => plan.files);
  const changed = files.flatMap(({ path, content }) =>
    content ? [{ path, content }] : []
  );
  const removed = plans.flatMap(({ orphans }) => orphans);
  writeFiles(changed);
  removed.forEach(removeFile);
  for (const { project, stamp } of plans) {
    if (removed.length > 0) {
      removeFolderIfEmpty(join(project.out, LAZY_FOLDER));
    }
    const stored = stamp ? await stampFiles(project, stamp) : [];
    // A stamp that cannot be stored only makes the next run slower.
    new Diagnostics().attempt(() => writeFiles(stored));
  }
  const unchanged = files.filter(({ content }) => !content).map(({ path }) =>
    path
  );
  return { written: changed.map(({ path }) => path), unchanged, removed };
}

async function clean(projects: Project[]): Promise<Changes> {
  const removed: string[] = [];
  for (const project of projects) {
    const recorded = Object.values((await readStamp(project))?.entries ?? {})
      .flatMap((entry) => Object.keys(entry?.outputs ?? {}));
    removed.push(
      ...[...generatedModules(project), ...recorded].filter(isGeneratedFile)
        .filter(removeFile),
    );
    removeFolder(join(project.root, STATE_FOLDER));
    [join(project.out, LAZY_FOLDER), project.out].forEach(removeFolderIfEmpty);
  }
  return { removed };
}
