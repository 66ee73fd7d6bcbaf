import type ts from "typescript";
import type { Diagnostics } from "../base/diagnostics.ts";
import { messageNameOf } from "../messages/kit_types.ts";
import { isAbstract, lineageOf } from "../messages/lineage.ts";
import { namesClass, readTraffic } from "../messages/traffic.ts";
import type { UserProgram } from "../program/mod.ts";
import { isTaggedExternal } from "./read/tags.ts";

/** Warns of each command that the sources execute and nothing handles. */
export function warnOfUnhandled(
  program: UserProgram,
  diagnostics: Diagnostics,
): void {
  const { ts, checker } = program;
  // A handler counts wherever the sources import it from.
  const contacts = readTraffic(
    program,
    program.program.getSourceFiles().filter((file) =>
      program.isLocal(file) && !program.isKit(file)
    ),
  ).filter(({ isCommand }) => isCommand);
  const handled = new Set(
    contacts.filter(({ direction }) => direction === "receives")
      .map(({ message }) => message),
  );
  const names = new Set(
    [...handled].flatMap((each) => messageNameOf(program, each)?.name ?? []),
  );
  const bases = new Set(
    [...handled].flatMap((each) =>
      lineageOf(program, checker.getTypeAtLocation(each))
        .map(({ symbol }) => symbol.valueDeclaration)
    ),
  );
  // A variable may hold a subclass of its type.
  const isExact = (node: ts.Node) =>
    ts.isNewExpression(node) || namesClass(program, node);

  const sources = new Set(program.sourceFiles);
  for (const { direction, message, node } of contacts) {
    if (
      direction !== "sends" || !sources.has(node.getSourceFile()) ||
      handled.has(message) || isAbstract(program, message) ||
      (bases.has(message) && !isExact(node)) ||
      names.has(messageNameOf(program, message)?.name!) ||
      isTaggedExternal(program, message)
    ) continue;
    const name = message.name?.text ?? "The command";
    diagnostics.warn(program.placeOf(node), {
      code: "command-unhandled",
      message: `${name} is executed, but nothing in the sources handles it`,
      hint:
        "Add a class that implements its handler interface, or call bus.handle(). If the host handles it, tag the command `@service external`.",
    });
  }
}
