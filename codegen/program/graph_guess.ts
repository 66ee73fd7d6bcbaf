// Few edits change where an import leads. So a process that reads a project again
// goes ahead on Deno's last answer, while Deno works on the next.

import type { DenoInfo } from "./deno_info.ts";

/** Hears that the program rests on a guess, and later whether that held. */
export type OnGuess = (holds: Promise<boolean>) => void;

const MOST_PROJECTS = 16;
const IMPORT = /\b(?:from|import)\s*\(?\s*["'][^"'\n]*/g;
const POSITION = /"(?:line|character|size)":\d+/g;

const lastAnswers = new Map<string, { imports: string; info: DenoInfo }>();

/** The answer that was asked for, or the last one where the sources seem to import the same. */
export async function answerOrGuess(
  configFile: string,
  sources: readonly (readonly [path: string, text: string])[],
  asked: Promise<DenoInfo>,
  onGuess: OnGuess,
): Promise<DenoInfo> {
  const imports = sources.map(([path, text]) => [path, text.match(IMPORT)])
    .join("\n");
  const last = lastAnswers.get(configFile);
  const answer = asked.then((info) => {
    if (lastAnswers.size >= MOST_PROJECTS && !last) lastAnswers.clear();
    lastAnswers.set(configFile, { imports, info });
    return info;
  });
  if (last?.imports !== imports) return await answer;
  onGuess(
    answer.then((info) => gistOf(info) === gistOf(last.info), () => false),
  );
  return last.info;
}

/** An answer without its temporary root, and without what every edit changes. */
function gistOf({ roots, modules, ...rest }: DenoInfo): string {
  const own = modules.map((module) =>
    roots.includes(module.specifier) ? module.dependencies : module
  );
  return JSON.stringify([own, rest]).replace(POSITION, "");
}
