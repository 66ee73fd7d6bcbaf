import { insert, lineBefore, lineEndOf } from "../edits.ts";
import {
  type Edit,
  type ImportedName,
  KIT_SPECIFIER,
  type KitImport,
  type Module,
  type Written,
} from "../facts.ts";

interface Request {
  readonly name: string;
  readonly isValue: boolean;
  /** A local name that the fix stops using once. */
  readonly replaces?: string;
  /** A file whose imports show how this project spells the package. */
  readonly example: Module;
}

/** How a file can name an export of the package, and the edits that import it. */
export function importFromKit(module: Module, request: Request): Written {
  const { name, isValue } = request;
  const { kitImports } = module;
  const unused = findUnused(module, request.replaces);
  const removal = unused ? [removeName(module, ...unused)] : [];
  for (const from of kitImports) {
    const found = from.names.find(({ imported }) => imported === name);
    if (found) {
      return {
        text: found.local,
        edits: [...keepName(module, from, found, isValue), ...removal],
      };
    }
  }
  const { namespace } =
    kitImports.find((from) =>
      from.namespace && !(isValue && from.isTypeOnly)
    ) ??
      {};
  if (namespace) return { text: `${namespace}.${name}`, edits: removal };

  const local = module.declares(name) ? `Talaria${name}` : name;
  const item = local === name ? name : `${name} as ${local}`;
  const lists = kitImports.filter(({ names }) => names.length > 0);
  const from = unused?.[0] ??
    lists.find(({ isTypeOnly }) => isTypeOnly !== isValue) ?? lists[0];
  if (!from) {
    const [, kit = "@talaria/kit"] =
      KIT_SPECIFIER.exec(request.example.kitImports[0]?.specifier ?? "") ?? [];
    const clause = isValue ? `{ ${item} }` : `type { ${item} }`;
    return {
      text: local,
      edits: [addImports(module, [`import ${clause} from "${kit}/messages";`])],
    };
  }
  const text = isValue || from.isTypeOnly ? item : `type ${item}`;
  if (unused) {
    const { start, end } = unused[1];
    return { text: local, edits: [{ module, start, end, text }] };
  }
  return {
    text: local,
    edits: [
      addName(module, from, name, text),
      ...isValue ? admitValues(module, from) : [],
    ],
  };
}

/** Adds whole import declarations to a file. */
export function addImports(module: Module, lines: readonly string[]): Edit {
  const { importsEnd } = module;
  const lineEnd = lineEndOf(module);
  const text = lines.join(lineEnd);
  return insert(
    module,
    importsEnd,
    lineBefore(module, importsEnd) === ""
      ? text + lineEnd + lineEnd
      : lineEnd + text,
  );
}

/** The import of a name that the file uses only once more. */
function findUnused(
  { kitImports, text }: Module,
  local: string | undefined,
): [KitImport, ImportedName] | undefined {
  for (const from of kitImports) {
    const name = from.names.find((each) => each.local === local);
    const uses = name && text.split(/[^\p{ID_Continue}$]+/u)
      .filter((word) => word === local).length;
    if (name && uses === 2) return [from, name];
  }
  return undefined;
}

/** Rewrites a name even where it stays, so that a fix which removes it clashes with this one. */
function keepName(
  module: Module,
  from: KitImport,
  name: ImportedName,
  isValue: boolean,
): Edit[] {
  const { start, end } = name;
  const written = module.text.slice(start, end);
  const text = isValue ? written.replace(/^type\s+/, "") : written;
  return [
    { module, start, end, text },
    ...isValue ? admitValues(module, from, name) : [],
  ];
}

function addName(
  module: Module,
  { names }: KitImport,
  name: string,
  text: string,
): Edit {
  const before = lineBefore(module, names[0].start);
  const gap = before.trim() === "" ? lineEndOf(module) + before : " ";
  const next = names.find(({ imported }) =>
    imported.toLowerCase() > name.toLowerCase()
  );
  return next
    ? insert(module, next.start, `${text},${gap}`)
    : insert(module, names.at(-1)!.end, `,${gap}${text}`);
}

function removeName(
  module: Module,
  { names, start: declarationStart }: KitImport,
  name: ImportedName,
): Edit {
  const index = names.indexOf(name);
  if (names.length === 1) {
    const [declaration] = /^[^]*?\bfrom\s*(["']).*?\1;?(?:\r?\n)?/
      .exec(module.text.slice(declarationStart))!;
    const end = declarationStart + declaration.length;
    return { module, start: declarationStart, end, text: "" };
  }
  return index === 0
    ? { module, start: name.start, end: names[1].start, text: "" }
    : { module, start: names[index - 1].end, end: name.end, text: "" };
}

/** Turns `import type { A }` into `import { type A }`. */
function admitValues(
  module: Module,
  { isTypeOnly, start, names }: KitImport,
  value?: ImportedName,
): Edit[] {
  if (!isTypeOnly) return [];
  const end = module.text.indexOf("{", start);
  return [
    { module, start, end, text: "import " },
    ...names.filter((name) => name !== value)
      .map((name) => insert(module, name.start, "type ")),
  ];
}
