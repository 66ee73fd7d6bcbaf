// Sends that compile and run, yet reach no handler or lose a failure.

import type ts from "typescript";
import {
  commandTypeOf,
  isBusMember,
  messageTypesAt,
} from "../../messages/kit_types.ts";
import { walk } from "../../messages/lineage.ts";
import { STYLES } from "../../messages/styles.ts";
import type { Use } from "../facts.ts";
import { addAwait } from "../rules/calls.ts";
import type { Finding } from "../rules/finding.ts";
import { awaitabilityAt } from "./functions.ts";
import type { Modules } from "./modules.ts";
import { useOf } from "./uses.ts";

/** The warnings about calls of `notify`, `notifyAsync` and `executeStream`. */
export function findLostSends(modules: Modules): Finding[] {
  const { program } = modules;
  const { ts } = program;
  const findings: Finding[] = [];
  for (const file of program.sourceFiles) {
    walk(program, file, (node) => {
      if (!ts.isCallExpression(node) || node.arguments.length === 0) return;
      if (!ts.isPropertyAccessExpression(node.expression)) return;
      const { name } = node.expression;
      if (!/^(?:notify(?:Async)?|executeStream)$/.test(name.text)) return;
      if (!isBusMember(program, program.symbolAt(name))) return;
      const finding = checkSend(modules, node, name);
      if (finding) findings.push(finding);
    });
  }
  return findings;
}

function checkSend(
  modules: Modules,
  call: ts.CallExpression,
  method: ts.MemberName,
): Finding | undefined {
  const { program } = modules;
  const place = modules.spanOf(method);
  const use = useOf(modules, call);
  const commands = messageTypesAt(program, call.arguments[0]).flatMap(
    (type) => {
      const style = commandTypeOf(program, type)?.style;
      return style ? [{ style, name: program.checker.typeToString(type) }] : [];
    },
  );
  if (method.text === "executeStream") {
    // A command of another style is an error of its own.
    if (commands.some(({ style }) => style !== "stream")) return undefined;
    return isUnread(use)
      ? {
        code: "stream-not-read",
        place,
        message: "Nothing reads this stream, so its handler never starts",
        hint: "Read it with `for await`, or with Array.fromAsync().",
      }
      : undefined;
  }
  if (commands.length > 0) {
    const [{ name, style }] = commands;
    return {
      code: "command-as-event",
      place,
      message: `${name} is ${
        STYLES[style].described
      }, and ${method.text}() does not run its handler`,
      hint: `Call ${STYLES[style].method}().`,
    };
  }
  if (method.text === "notify" || use.kind !== "dropped") return undefined;
  return {
    code: "event-not-awaited",
    place,
    message:
      "Nothing awaits this notifyAsync(), so its failure would go unhandled",
    hint:
      "Add `await`. To let it run on, call notify(), add .catch(), or `void` to say so.",
    fix: addAwait({
      call: modules.spanOf(call),
      method: place,
      use,
      awaitability: () => awaitabilityAt(modules, call),
    }),
  };
}

function isUnread(use: Use): boolean {
  if (use.kind === "awaited") return isUnread(use.next);
  return use.kind === "stored"
    ? use.uses.every(isUnread)
    : use.kind === "dropped" || use.kind === "voided";
}
