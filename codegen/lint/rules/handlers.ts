import { type CommandStyle, STYLES } from "../../messages/styles.ts";
import { insert, lineBefore, lineEndOf, replace, textOf } from "../edits.ts";
import type { Edit, ExecuteFacts, HandlerFacts, Span } from "../facts.ts";
import type { Finding } from "./finding.ts";
import { setAsync, setReturnType } from "./function_edits.ts";
import { importFromKit } from "./kit_imports.ts";

/** The first mistake of a handler: each later one may only follow from it. */
export function checkHandler(handler: HandlerFacts): Finding | undefined {
  const { place, contract, command, execute } = handler;
  const { name, style } = command;
  if (!style) {
    const implied = contract?.style ?? execute?.style;
    return {
      code: "handler-missing-base",
      place,
      message: `${name} has a handler, but extends no command base`,
      hint: `Let ${name} extend ${
        implied
          ? STYLES[implied].base
          : "Command, AsyncCommand or StreamCommand"
      }.`,
      fix: implied && addBase(handler, implied),
    };
  }
  if (contract && contract.style !== style) {
    return {
      code: "handler-wrong-interface",
      place,
      message: `${name} is ${STYLES[style].described}, which ${
        STYLES[contract.style].handler
      } cannot handle`,
      hint: `Implement ${STYLES[style].handler}<${name}>.`,
      fix: contract.name && changeInterface(contract.name, style, execute),
    };
  }
  if (!execute?.isWrong) return undefined;
  const expected = returnTypeFor(style, command.result ?? "…");
  return {
    code: "handler-wrong-result",
    place: execute.place,
    message: `The handler does not return what ${name} asks for`,
    hint: `Return ${expected}, or change the command.`,
    fix: conform(execute, style),
  };
}

function returnTypeFor(style: CommandStyle, result: string): string {
  if (style === "sync") return result;
  return `${style === "async" ? "Promise" : "AsyncIterable"}<${result}>`;
}

function addBase(
  { place, command: { bare }, execute }: HandlerFacts,
  style: CommandStyle,
): Edit[] | undefined {
  // A return type of unknown style can only be taken whole.
  const isReadable = (execute?.style ?? "sync") === style;
  const result = bare && isReadable ? execute?.writeActual() : undefined;
  if (!bare || !result) return undefined;
  const { head, constructorBody } = bare;
  const base = importFromKit(head.module, {
    name: STYLES[style].base,
    isValue: true,
    example: place.module,
  });
  const isDefault = result.text === "void" && style !== "stream";
  const at = head.start + textOf(head).search(/(?:\s+implements)?\s*$/);
  return [
    ...base.edits,
    ...result.edits,
    insert(
      head.module,
      at,
      ` extends ${base.text}${isDefault ? "" : `<${result.text}>`}`,
    ),
    ...constructorBody ? [callSuper(constructorBody)] : [],
  ];
}

function callSuper(body: Span): Edit {
  const { module, start } = body;
  const text = textOf(body);
  const lineEnd = lineEndOf(module);
  const line = lineBefore(module, start);
  const [margin] = /^\s*/.exec(line)!;
  const inner = margin + (margin.includes("\t") ? "\t" : "  ");
  const isEmpty = /^\{\s*\}$/.test(text);
  if (isEmpty && !/\bclass\b/.test(line)) {
    return replace(body, `{${lineEnd}${inner}super();${lineEnd}${margin}}`);
  }
  if (isEmpty) return replace(body, "{ super(); }");
  const [, gap = " "] = /^\{[ \t]*((?:\r\n|[\r\n])[ \t]*)/.exec(text) ?? [];
  return insert(module, start + 1, `${gap}super();`);
}

function changeInterface(
  written: Span,
  style: CommandStyle,
  execute: ExecuteFacts | undefined,
): Edit[] | undefined {
  const others = execute &&
    (execute.style && !execute.isWrong ? [] : conform(execute, style));
  if (!others) return undefined;
  const { text, edits } = importFromKit(written.module, {
    name: STYLES[style].handler,
    isValue: false,
    replaces: textOf(written),
    example: written.module,
  });
  return [...edits, replace(written, text), ...others];
}

/** Gives `execute` its command's return type, where the body can stay as it is. */
function conform(
  execute: ExecuteFacts,
  style: CommandStyle,
): Edit[] | undefined {
  const { bodyFits, writeExpected } = execute;
  const declaration = execute.declaration();
  if (!declaration) return undefined;
  const { isGenerator, awaits } = declaration;
  const isPossible = (asAsync: boolean) =>
    (asAsync || !awaits) &&
    (style === "stream"
      ? asAsync === isGenerator
      : !isGenerator && (style === "async" || !asAsync));
  const isAsync = [declaration.isAsync, !declaration.isAsync]
    .find((asAsync) => isPossible(asAsync) && bodyFits(asAsync));
  const result = isAsync === undefined ? undefined : writeExpected();
  if (!result) return undefined;
  const edits = setAsync(declaration, isAsync!);
  const annotation = setReturnType(
    declaration,
    returnTypeFor(style, result.text),
  );
  if (annotation) return [...edits, annotation, ...result.edits];
  return edits.length > 0 ? edits : undefined;
}
