import { basename } from "@std/path";
import type ts from "typescript";
import { formatPlace } from "../../base/diagnostics.ts";
import type { UserProgram } from "../../program/mod.ts";
import { messageNameOf } from "../kit_types.ts";
import { lineageOf } from "../lineage.ts";
import { readTraffic } from "../traffic.ts";

/** A box of the diagram. */
export interface Vertex {
  /** The place of its declaration, which is the same for every workspace member. */
  readonly id: string;
  readonly label: string;
}

/** A class, function or file that sends or receives a message. */
export interface Link {
  readonly direction: "sends" | "receives";
  readonly party: Vertex;
  readonly message: Vertex;
  readonly isCommand: boolean;
  /** The ids of the message's base classes, whose listeners hear it too. */
  readonly bases: readonly string[];
}

export function readLinks(program: UserProgram): Link[] {
  const { ts, checker } = program;
  const idOf = (node: ts.Node) => formatPlace(program.placeOf(node));

  function messageOf(node: ts.ClassLikeDeclaration): Vertex {
    // Copies of a class that share a `messageName` are one message.
    const shared = messageNameOf(program, node)?.name;
    return {
      id: shared === undefined ? idOf(node) : `messageName ${shared}`,
      label: nameOf(node) ?? shared ?? fileOf(node),
    };
  }

  function nameOf(node: ts.Node): string | undefined {
    const name = ts.getNameOfDeclaration(node as ts.Declaration);
    return name && ts.isIdentifier(name) ? name.text : undefined;
  }

  /** The class around a node, else its outermost named function, else its file. */
  function partyOf(inner: ts.Node): Vertex {
    let outer: ts.Node | undefined;
    for (let node = inner; node; node = node.parent) {
      const isClass = ts.isClassLike(node);
      if ((isClass || ts.isFunctionLike(node)) && nameOf(node)) {
        outer = node;
        if (isClass) break;
      }
    }
    return outer
      ? { id: idOf(outer), label: nameOf(outer)! }
      : { id: program.placeOf(inner).file, label: fileOf(inner) };
  }

  function fileOf(node: ts.Node): string {
    return basename(program.placeOf(node).file);
  }

  return readTraffic(program, program.sourceFiles).map((contact) => ({
    direction: contact.direction,
    isCommand: contact.isCommand,
    party: partyOf(contact.party),
    message: messageOf(contact.message),
    bases: lineageOf(program, checker.getTypeAtLocation(contact.message))
      .slice(1)
      .flatMap(({ symbol }) => symbol.declarations?.find(ts.isClassLike) ?? [])
      .map((base) => messageOf(base).id),
  }));
}
