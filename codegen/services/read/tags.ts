import type ts from "typescript";
import type { Diagnostics } from "../../base/diagnostics.ts";
import { didYouMean } from "../../base/wording.ts";
import { isAbstract, walk } from "../../messages/lineage.ts";
import type { DocTag, UserProgram } from "../../program/mod.ts";
import type { Lifetime } from "../model.ts";

const LIFETIMES: readonly Lifetime[] = ["singleton", "scoped", "transient"];
const EXTERNAL = "external";

/** A declaration with `@service`, and what the tag says. */
export interface Tagged {
  readonly node:
    | ts.ClassDeclaration
    | ts.InterfaceDeclaration
    | ts.TypeAliasDeclaration;
  readonly lifetime: Lifetime;
  readonly isExternal: boolean;
}

/** The tagged declarations of the sources, in the order of their paths. */
export function findTagged(
  program: UserProgram,
  diagnostics: Diagnostics,
): Tagged[] {
  const { ts } = program;
  const found: Tagged[] = [];
  for (const source of program.sourceFiles) {
    if (!source.text.includes("@service")) continue;
    walk(program, source, (node) => {
      const tag = program.tagsOf(node).find(({ name }) => name === "service");
      if (!tag) return;
      const options = readOptions(program, tag, diagnostics);
      if (
        ts.isClassDeclaration(node)
          ? options.isExternal || !isAbstract(program, node)
          : options.isExternal &&
            (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node))
      ) return found.push({ node: node as Tagged["node"], ...options });
      diagnostics.error(program.placeOf(tag.node), {
        code: "service-tag-misplaced",
        message:
          "Cannot register a service: @service is not on the declaration of a class that can be made",
        hint:
          "Tag the class that implements it. For a class, interface or type alias that the host supplies, write `@service external`.",
      });
    });
  }
  return found;
}

/** Whether a declaration is tagged `@service external`. */
export function isTaggedExternal(program: UserProgram, node: ts.Node): boolean {
  return program.tagsOf(node).some((tag) =>
    tag.name === "service" && wordsOf(tag).includes(EXTERNAL)
  );
}

function readOptions(
  program: UserProgram,
  tag: DocTag,
  diagnostics: Diagnostics,
): Omit<Tagged, "node"> {
  const words = wordsOf(tag);
  const isExternal = words.includes(EXTERNAL);
  const others = words.filter((word) => word !== EXTERNAL);
  const allowed = LIFETIMES.filter((each) =>
    !isExternal || each !== "transient"
  );
  const lifetime = allowed.find((each) => each === (others[0] ?? "singleton"));
  if (!lifetime || others.length > 1) {
    const guess = others.length === 1 && others[0] !== "transient"
      ? didYouMean(others[0], [...allowed, EXTERNAL])
      : "";
    diagnostics.error(program.placeOf(tag.node), {
      code: "service-tag-invalid",
      message: `Cannot register a service: "${tag.text}" is no lifetime`,
      hint:
        `${guess}Write singleton, scoped, transient, external or external scoped, and put any description before the tag.`,
    });
  }
  return { lifetime: lifetime ?? "singleton", isExternal };
}

function wordsOf({ text }: DocTag): string[] {
  // A comment may close with `**/`.
  return text.match(/[^\s,*]+/g) ?? [];
}
