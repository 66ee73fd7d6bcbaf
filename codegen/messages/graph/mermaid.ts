import { mermaidLabel, mermaidName } from "../../base/escape.ts";
import { indent } from "../../base/layout.ts";
import { compareText } from "../../base/paths.ts";
import type { Link, Vertex } from "./read.ts";

/** A Mermaid flowchart: senders, then messages, then their receivers. */
export function emitMermaid(links: readonly Link[]): string {
  const taken = new Set<string>();
  const names = new Map<string, string>();

  /** A vertex's name, with its shape and label where it first appears. */
  function refer({ id, label }: Vertex, open: string, close: string): string {
    const known = names.get(open + id);
    if (known) return known;
    const name = mermaidName(label, taken);
    names.set(open + id, name);
    return `${name}${open}${mermaidLabel(label)}${close}`;
  }

  const byMessage = Map.groupBy(
    links.toSorted((left, right) =>
      Number(right.isCommand) - Number(left.isCommand) ||
      compareText(left.message.label, right.message.label)
    ),
    ({ message }) => message.id,
  );
  const lines = [...byMessage.values()].flatMap((own) => {
    const [{ message, isCommand, bases }] = own;
    const arrow = isCommand ? "-->" : "-.->";
    const [open, close] = isCommand ? ["([", "])"] : ["{{", "}}"];
    const senders = partiesOf(own, "sends");
    const inherited = isCommand || senders.length === 0
      ? []
      : bases.flatMap((id) => byMessage.get(id) ?? []);
    return [
      ...senders.map((party) =>
        `${refer(party, "[", "]")} ${arrow} ${refer(message, open, close)}`
      ),
      ...partiesOf([...own, ...inherited], "receives").map((party) =>
        `${refer(message, open, close)} ${arrow} ${refer(party, "[", "]")}`
      ),
    ];
  });
  return ["flowchart LR", ...indent(lines)].join("\n");
}

function partiesOf(links: Link[], direction: Link["direction"]): Vertex[] {
  const parties = new Map(
    links.filter((link) => link.direction === direction)
      .map(({ party }) => [party.id, party]),
  );
  return [...parties.values()]
    .sort((left, right) => compareText(left.label, right.label));
}
