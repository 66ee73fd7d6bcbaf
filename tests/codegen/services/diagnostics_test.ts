import { assertEquals, assertStringIncludes } from "@std/assert";
import { outcome } from "../../support/outcome.ts";
import { TestProject } from "../../support/project.ts";

/** Each problem with its message. */
function describe({ problems, diagnostics }) {
  return problems.map((problem, index) =>
    `${problem}: ${diagnostics[index].message}`
  ).sort();
}

Deno.test("one run reports every wiring error, with its place and chain", async () => {
  using project = new TestProject({
    "missing.ts": `import type { Gone } from "./gone.ts";
export class Rates {}
/** @service */ export class Checkout { constructor(_: Prices) {} }
/** @service */ export class Prices { constructor(rates: Rates) {} }
/** @service */ export class Server { constructor(port: number, names: string[], gone: Gone) {} }`,
    "ambiguous.ts": `export interface Clock { now(): number }
/** @service */ export class Wall implements Clock { now = () => 1; }
/** @service */ export class Fake implements Clock { now = () => 2; }
/** @service */ export class Timer { constructor(clock: Clock) {} }`,
    "cycle.ts": `/** @service */ export class A { constructor(b: B) {} }
/** @service transient */ export class B { constructor(c: C[]) {} }
/** @service */ export class C { constructor(a?: A) {} }
/** @service */ export class Itself { constructor(itself: Itself) {} }`,
    "captive.ts": `import type { EventProducer } from "@talaria/kit";
/** @service external scoped */ export interface User { name: string }
/** @service transient */ export class Audit { constructor(user: User) {} }
/** @service */ export class Cache { constructor(audit: Audit) {} }
/** @service scoped */ export class Fine { constructor(audit: Audit, cache: Cache) {} }
/** @service scoped */ export class Feed implements EventProducer<Fine> { async *produce() {} }
/** @service transient */ export class News extends Feed { constructor(user: User) { super(); } }`,
    "handlers.ts":
      `import { Command, type CommandHandler, type EventProducer } from "@talaria/kit";
export class Pay extends Command {}
class Secret extends Command {}
export class Plain {}
/** @service */ export class Card implements CommandHandler<Pay> { execute() {} }
/** @service */ export class Cash extends Card {}
/** @service */ export class Spy implements CommandHandler<Secret> { execute() {} }
/** @service */ export class Odd implements CommandHandler<Plain> { execute() {} }
/** @service */ export class Vague implements EventProducer<{ id: 1 }> { async *produce() {} }`,
    "tags.ts": `/** @service */ class Hidden {}
/** @service */ export class Seeker { constructor(hidden: Hidden) {} }
/** @service */ export abstract class Abstract {}
/** @service */ export function make() {}
/** @service scopd */ export class Misspelt {}
/** @service */ export class Box<T> {}
/** @service */ export class Closed { private constructor() {} }
/** @service */ class OnlyType {}
export type { OnlyType };`,
  });
  const result = await outcome(project);
  assertEquals([result.ok, project.has("generated")], [false, false]);
  assertEquals(describe(result), [
    "ambiguous.ts:4:50 service-ambiguous: Cannot resolve Timer -> Clock: Wall and Fake fit the parameter clock",
    "captive.ts:4:50 service-captive: Cannot resolve Cache -> Audit -> User: the singleton Cache would outlive the scoped User",
    "captive.ts:6:37 service-scoped-producer: Cannot make Feed a producer of events: it is scoped",
    "captive.ts:7:72 service-captive: Cannot resolve News -> User: the producer News would outlive the scoped User",
    "cycle.ts:3:46 service-cycle: Cannot resolve A -> B -> C -> A: the dependency is circular",
    "cycle.ts:4:51 service-cycle: Cannot resolve Itself -> Itself: the dependency is circular",
    "handlers.ts:6:43 service-duplicate-handler: Cannot make Cash the handler of Pay: Card handles it too",
    "handlers.ts:7:45 service-not-exported: Cannot register Spy for Secret: Secret is not exported",
    "handlers.ts:8:45 service-command-invalid: Cannot make Odd the handler of Plain: that is no command class",
    "handlers.ts:9:30 service-event-invalid: Cannot make Vague the producer of { id: 1; }: that is not one class",
    "missing.ts:4:51 service-missing: Cannot resolve Checkout -> Prices -> Rates: no service fits the parameter rates",
    "missing.ts:5:51 service-missing: Cannot resolve Server -> number: no service fits the parameter port",
    "missing.ts:5:65 service-missing: Cannot resolve Server -> string: no service fits the parameter names",
    "missing.ts:5:82 service-missing: Cannot resolve Server -> Gone: the type of the parameter gone does not resolve",
    "tags.ts:1:23 service-not-exported: Cannot register Seeker -> Hidden: Hidden is not exported",
    "tags.ts:3:5 service-tag-misplaced: Cannot register a service: @service is not on the declaration of a class that can be made",
    "tags.ts:4:5 service-tag-misplaced: Cannot register a service: @service is not on the declaration of a class that can be made",
    'tags.ts:5:5 service-tag-invalid: Cannot register a service: "scopd" is no lifetime',
    "tags.ts:6:30 service-generic: Cannot register Box: it has type parameters",
    "tags.ts:7:30 service-constructor-hidden: Cannot make Closed: its constructor is not public",
    "tags.ts:8:23 service-not-exported: Cannot register OnlyType: OnlyType is not exported",
  ]);
  assertStringIncludes(
    result.diagnostics.find(({ code }) => code === "service-tag-invalid").hint,
    'Did you mean "scoped"?',
  );
});

Deno.test("a command that is executed and has no handler anywhere is a warning", async () => {
  const named = (name) =>
    `export class ${name} extends AsyncCommand { static readonly messageName = "${name}"; }`;
  using project = new TestProject({
    "messages.ts": `import { AsyncCommand, Command } from "@talaria/kit";
export class Orphan extends Command {}
export class NeverSent extends Command {}
export class ByClass extends Command {}
export class Derived extends ByClass {}
export class ByCall extends Command {}
export class ByServices extends Command {}
export class ByGenerated extends Command {}
export class ByProvider extends Command {}
export class Base extends Command {}
export class Leaf extends Base {}
/** @service external */ export class ByHost extends Command {}
${
      ["Sent", "Renamed", "WithResult", "OnlyReceived", "Original"].map(named)
        .join("\n")
    }
/** @shape Other */ ${named("Tagged")}
export class Copy extends AsyncCommand { static readonly messageName = "Original"; }`,
    "wiring.ts":
      `import { type CommandHandler, MessageBus, Services } from "@talaria/kit";
import { bridgePort, withResult } from "@talaria/kit/remote";
import * as f from "./generated/factories.ts";
import { RenamedFactory as Alias, SentFactory } from "./generated/factories.ts";
import { addServices } from "./generated/services.ts";
import * as m from "./messages.ts";
export class Untagged implements CommandHandler<m.ByClass> { execute() {} }
export const bus = new MessageBus();
bus.handle(m.ByCall, () => {});
bus.handle(m.Leaf, () => {});
bus.handle(m.Original, async () => {});
new Services().handler(m.ByServices, Untagged);
export const services = addServices(new Services()).handler(m.ByGenerated, Untagged);
export const provider = { handlers: [[m.ByProvider, "key"]] };
const shared = [Alias, f.OtherFactory] as const;
const send = [SentFactory, ...shared, withResult(f.WithResultFactory, SentFactory)];
bridgePort(bus, self, { send, receive: [f.OnlyReceivedFactory] });`,
    "main.ts": `import * as m from "./messages.ts";
import { bus, services } from "./wiring.ts";
bus.execute(new m.Orphan());
bus.execute(m.Derived);
bus.execute(new m.Base());
bus.executeAsync(m.OnlyReceived);
services.createScope().bus.execute(m.Orphan);
export const run = (command: m.Base) => bus.execute(command);
({ execute(_: unknown) {} }).execute(new m.NeverSent());
${
      ["ByClass", "ByCall", "ByServices", "ByGenerated", "ByProvider", "ByHost"]
        .map((name) => `bus.execute(m.${name});`).join("\n")
    }
${
      ["Sent", "Renamed", "Tagged", "WithResult", "Copy"].map((name) =>
        `await bus.executeAsync(new m.${name}());`
      ).join("\n")
    }`,
  });
  const result = await outcome(project);
  assertEquals(
    describe(result),
    [["3:13", "Orphan"], ["4:13", "Derived"], ["5:13", "Base"], [
      "6:18",
      "OnlyReceived",
    ], ["7:36", "Orphan"]]
      .map(([place, name]) =>
        `main.ts:${place} command-unhandled: ${name} is executed, but nothing in the sources handles it`
      ),
  );
  assertEquals(result.ok, true);
});

Deno.test("a handler counts where a loop or a helper registers it", async () => {
  using project = new TestProject({
    "main.ts":
      `import { Command, MessageBus, type MessageClass } from "@talaria/kit";
class A extends Command {}
class B extends Command {}
class C extends Command {}
class Orphan extends Command {}
const bus = new MessageBus();
for (const type of [A, B]) bus.handle(type, () => {});
const ignore = (type: MessageClass<Command>) => bus.handle(type, () => {});
ignore(C);
bus.execute(A); bus.execute(B); bus.execute(new C());
if (bus.canExecute(Orphan)) bus.execute(Orphan);`,
  });
  assertEquals((await outcome(project)).problems, [
    "main.ts:11:41 command-unhandled",
  ]);
});
