// It imports nothing, so that it loads on the very versions that it refuses.

/** The oldest Deno that runs the generator and the lint plugin. */
export const LEAST_DENO = "2.4.0";

/** The oldest Deno that has `deno pack`. */
export const LEAST_DENO_TO_PACK = "2.8.0";

/** The line that refuses the running Deno, where it is older than `least`. */
export function refusalOfDeno(
  subject: string,
  least: string = LEAST_DENO,
): string | undefined {
  const running = Deno.version.deno;
  const [have, need] = [running, least].map((version) =>
    version.split(".", 3).map((part) => parseInt(part))
  );
  const differing = need.findIndex((part, index) => part !== have[index]);
  if (differing < 0 || have[differing] > need[differing]) return undefined;
  return `${subject} needs Deno ${least} or later, and this is ${running}: run \`deno upgrade\`.`;
}
