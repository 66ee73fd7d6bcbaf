import { STYLES } from "../../messages/styles.ts";
import { insert, lineBefore, replace, textOf } from "../edits.ts";
import type { CallFacts, Edit, Module, Use } from "../facts.ts";
import type { Finding } from "./finding.ts";
import { makeAsync } from "./function_edits.ts";

/** The mistake in one call of a bus, if it has one. */
export function checkCall(call: CallFacts): Finding | undefined {
  const { command, style, method: place } = call;
  if (!command || command.style === style) {
    return style === "async" && call.use.kind === "dropped"
      ? {
        code: "command-not-awaited",
        place,
        message:
          "Nothing awaits this executeAsync(), so its failure would go unhandled",
        hint:
          "Add `await`. To let it run on, add .catch(), or `void` to say so.",
        fix: addAwait(call),
      }
      : undefined;
  }

  const { method, described } = STYLES[command.style];
  const others = { sync: toSync, async: toAsync, stream: toStream }
    [command.style](call);
  const common = {
    place,
    message: `${command.name} is ${described}, which ${
      STYLES[style].method
    }() cannot run`,
    fix: others && call.offers(method)
      ? [replace(place, method), ...others]
      : undefined,
  };
  if (style === "stream" || command.style === "stream") {
    const how = command.style === "stream"
      ? ", and read its items with `for await`"
      : ", which gives one result";
    return {
      code: "command-stream-call",
      hint: `Call ${method}()${how}.`,
      ...common,
    };
  }
  return command.style === "sync"
    ? {
      code: "command-not-async",
      hint: "Call execute(), and drop the `await`.",
      ...common,
    }
    : {
      code: "command-not-sync",
      hint: "Call `await executeAsync()`, in an async function.",
      ...common,
    };
}

// Each of these gives the edits that go with the method's new name, or nothing
// where the code around the call expects something else of it.

function toSync(call: CallFacts): Edit[] | undefined {
  const { use, options } = call;
  const fits = use.kind === "awaited"
    ? !isIterated(use.next)
    : isAlways(use, "awaited", "dropped", "voided", "resolved");
  // `execute` takes no options, and dropping them must drop no call or assignment.
  if (!fits || (options && /[(=]|\bnew\b/.test(textOf(options)))) {
    return undefined;
  }
  return dropAwait(call)?.concat(options ? [replace(options, "")] : []);
}

function toAsync(call: CallFacts): Edit[] | undefined {
  const { use } = call;
  if (isIterated(use)) return undefined;
  const takesPromise = isAlways(use, "awaited", "chained", "voided") &&
    (use.kind !== "stored" || use.uses.length > 0);
  if (takesPromise) return [];
  const isMixed = use.kind === "stored" &&
    use.uses.some(({ kind }) => kind === "chained");
  return isMixed ? undefined : addAwait(call);
}

function toStream(call: CallFacts): Edit[] | undefined {
  const { use } = call;
  return isAlways(use.kind === "awaited" ? use.next : use, "iterated")
    ? dropAwait(call)
    : undefined;
}

function isAlways(use: Use, ...kinds: Use["kind"][]): boolean {
  return use.kind === "stored"
    ? use.uses.every((each) => isAlways(each, ...kinds))
    : kinds.includes(use.kind);
}

function isIterated(use: Use): boolean {
  if (use.kind === "awaited") return isIterated(use.next);
  return use.kind === "stored"
    ? use.uses.some(isIterated)
    : use.kind === "iterated";
}

/** The edits that await a call, where the code around it allows that. */
export function addAwait(
  { call, method, use, awaitability }: Pick<
    CallFacts,
    "call" | "method" | "use" | "awaitability"
  >,
): Edit[] | undefined {
  const { module, start, end } = call;
  const around = awaitability();
  if (around === false) return undefined;
  const edits = around === true ? [] : makeAsync(around);
  if (use.kind !== "operand") {
    return [...edits, insert(module, start, "await ")];
  }
  // Parentheses would cut an optional chain short.
  const isOptional = module.text.slice(start, method.start).includes("?.");
  return isOptional || mayContinueLineAbove(module, start)
    ? undefined
    : [...edits, insert(module, start, "(await "), insert(module, end, ")")];
}

function dropAwait({ call, use }: CallFacts): Edit[] | undefined {
  if (use.kind !== "awaited") return [];
  const { module, end } = call;
  const [keyword] = /^await\s*/.exec(textOf({ module, start: use.at, end }))!;
  if (
    "([".includes(module.text[use.at + keyword.length]) &&
    mayContinueLineAbove(module, use.at)
  ) return undefined;
  const hasNeedlessParentheses = use.next.kind === "operand" &&
    use.at + keyword.length === call.start &&
    /^\W?\($/.test(module.text.slice(Math.max(0, use.at - 2), use.at)) &&
    module.text[end] === ")";
  const extra = Number(hasNeedlessParentheses);
  return [
    { module, start: use.at - extra, end: use.at + keyword.length, text: "" },
    ...extra ? [{ module, start: end, end: end + 1, text: "" }] : [],
  ];
}

/** Where semicolons are left out, a `(` at this offset would make a call. */
function mayContinueLineAbove(module: Module, at: number): boolean {
  return lineBefore(module, at).trim() === "" &&
    /[\w$)\]"'`]/.test(module.text.slice(0, at).trimEnd().slice(-1));
}
