import type ts from "typescript";
import { docComment, stringLiteral, toIdentifier } from "../base/escape.ts";
import { block, indent, list, moduleText } from "../base/layout.ts";
import type { ImportTable } from "../program/mod.ts";
import type { Dependency, Key, Service, ServiceModel } from "./model.ts";

// A statement of the function is indented once.
const STATEMENT_WIDTH = 78;

/** The names that services.ts needs for itself, which no import may take. */
export function reservedNames(): Set<string> {
  return new Set(
    "MessageBus Services ServiceToken addServices services s".split(" "),
  );
}

/** The text of services.ts. `taken` is the set of names that `imports` uses. */
export function emitServices(
  { services, roles }: ServiceModel,
  imports: ImportTable,
  taken: Set<string>,
): string {
  // Named first, so that no import takes the name of an export.
  const tokens = new Map<ts.Symbol, { key: Key; name: string }>();
  for (const key of [...services, ...roles]) {
    if (key.isClass || tokens.has(key.symbol)) continue;
    const name = toIdentifier(`${key.name}Token`, taken);
    tokens.set(key.symbol, { key, name });
  }
  const keyOf = ({ symbol }: Pick<Key, "symbol">) =>
    tokens.get(symbol)?.name ?? imports.value(symbol)!;

  const made = services.filter(({ isExternal }) => !isExternal);
  const groups = [
    made.flatMap((service) => registration(service, keyOf)),
    roles.flatMap((role) =>
      role.providers.filter(({ isExternal }) => !isExternal)
        .flatMap((service) => call("alias", keyOf(role), keyOf(service)))
    ),
    ...(["commands", "events"] as const).map((kind) =>
      services.flatMap((service) =>
        service[kind].flatMap((message) =>
          call(
            kind === "commands" ? "handler" : "producer",
            keyOf(message),
            keyOf(service) + (message.needsCast ? " as never" : ""),
          )
        )
      )
    ),
  ].filter((group) => group.length > 0);

  const tokenParts = [...tokens.values()].map(({ key, name }) => [
    ...docComment(`The key of the ${key.name} service.`),
    ...list(
      `export const ${name}: ServiceToken<${
        imports.type(key.symbol)
      }> = new ServiceToken(`,
      [stringLiteral(key.name)],
      ");",
    ),
  ]);
  const usesBus = made.some(({ dependencies }) =>
    dependencies.some(({ kind }) => kind === "bus")
  );
  return moduleText([
    [kitImport(usesBus, tokens.size > 0), ...imports.lines()],
    ...tokenParts,
    [
      ...docComment(
        "Registers every tagged service, and returns its argument.",
        describeExternals(services),
      ),
      ...block("export function addServices(services: Services): Services {", [
        ...groups.flatMap((group) => [...group, ""]),
        "return services;",
      ], "}"),
    ],
  ]);
}

function kitImport(usesBus: boolean, usesTokens: boolean): string {
  const names = [
    ...usesBus ? ["MessageBus"] : [],
    "type Services",
    ...usesTokens ? ["ServiceToken"] : [],
  ];
  const clause = names.length > 1
    ? `{ ${names.join(", ")} }`
    : "type { Services }";
  return `import ${clause} from "@talaria/kit";`;
}

function describeExternals(services: readonly Service[]): string | undefined {
  const lines = services.filter(({ isExternal }) => isExternal)
    .map(({ name, lifetime }) =>
      `- ${name}${lifetime === "scoped" ? ", to each scope" : ""}`
    );
  return lines.length > 0
    ? ["The host supplies these with `value()`:", ...lines].join("\n")
    : undefined;
}

function registration(service: Service, keyOf: (key: Key) => string): string[] {
  const { dependencies, lifetime } = service;
  const last = dependencies.findLastIndex((each) =>
    !isUnmet(each) || each.fallback !== "omitted"
  );
  const values = dependencies.slice(0, last + 1)
    .map((dependency) => argument(dependency, keyOf));
  const resolves = dependencies.some(({ kind, providers }) =>
    kind === "bus" || providers.length > 0
  );
  const key = keyOf(service);
  const create = `${resolves ? "(s)" : "()"} => new ${key}(`;
  const whole = `${create}${values.join(", ")})`;
  if (whole.length + 3 <= STATEMENT_WIDTH) return call(lifetime, key, whole);
  return block(`services.${lifetime}(`, [
    `${key},`,
    ...block(create, values.map((value) => `${value},`), "),"),
  ], ");");
}

function call(method: string, first: string, second: string): string[] {
  const line = `services.${method}(${first}, ${second});`;
  return line.length <= STATEMENT_WIDTH
    ? [line]
    : [`services.${method}(`, ...indent([`${first},`, `${second},`]), ");"];
}

function isUnmet({ kind, providers }: Dependency): boolean {
  return kind !== "bus" && kind !== "container" && providers.length === 0;
}

function argument(dependency: Dependency, keyOf: (key: Key) => string): string {
  const { kind, providers, role, fallback } = dependency;
  if (kind === "bus") return "s.get(MessageBus)";
  if (kind === "container") return "services";
  if (isUnmet(dependency)) {
    return fallback === "omitted" ? "undefined" : fallback!;
  }
  if (kind === "one") {
    const key = keyOf(role ?? providers[0]);
    if (!fallback || !providers[0].isExternal) return `s.get(${key})`;
    return `s.tryGet(${key})${fallback === "null" ? " ?? null" : ""}`;
  }
  if (role) return `${kind === "rest" ? "..." : ""}s.getAll(${keyOf(role)})`;
  const items = providers.map((each) =>
    each.isExternal ? `...s.getAll(${keyOf(each)})` : `s.get(${keyOf(each)})`
  ).join(", ");
  return kind === "rest" ? items : `[${items}]`;
}
