import { join } from "@std/path";
import { counted } from "../base/wording.ts";
import { sourcesMention } from "../project/context.ts";
import type { GeneratorContext, GeneratorResult } from "../run/generator.ts";

const TAG = /@service\b/;
const EXECUTION = /\.\s*execute(?:Async|Stream)?\s*(?:[(<]|\?\.)/;
// Database clients have an `execute` too.
const BUS = /talaria|\bMessageBus\b|\bbus\b/i;

/** Generates services.ts, and warns of commands that nothing handles. */
export async function generateServices(
  context: GeneratorContext,
): Promise<GeneratorResult> {
  const { diagnostics, project } = context;
  const executes = sourcesMention(context, EXECUTION) &&
    sourcesMention(context, BUS);
  if (!executes && !sourcesMention(context, TAG)) return {};

  const [
    program,
    { readServices },
    { checkServices },
    { warnOfUnhandled },
    { warnOfBusUse },
    { emitServices, reservedNames },
  ] = await Promise.all([
    context.program(),
    import("./read/services.ts"),
    import("./check.ts"),
    import("./unhandled.ts"),
    import("./bus_use.ts"),
    import("./emit.ts"),
  ]);
  const path = join(project.out, "services.ts");
  const taken = reservedNames();
  const imports = program.importsFor(path, taken);
  const model = readServices(program, imports, diagnostics);
  checkServices(model.services, imports, diagnostics);
  warnOfBusUse(program, model, diagnostics);
  if (executes) warnOfUnhandled(program, diagnostics);
  const count = model.services.length;
  if (diagnostics.hasErrors || count === 0) return {};
  return {
    files: [{ path, text: emitServices(model, imports, taken) }],
    notes: [counted(count, "service")],
  };
}
