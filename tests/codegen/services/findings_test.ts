// A comment such as `// ! some-code` asks for that diagnostic on its line.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { outcome } from "../../support/outcome.ts";
import { TestProject } from "../../support/project.ts";
import { assertFindings, marked } from "../lint/support.ts";

async function assertMarked(files) {
  using project = new TestProject(files);
  const result = await outcome(project);
  assertFindings(
    result.problems.map((problem) => {
      const [, file, line, code] = /^(.+?):(\d+):\d+ (.+)/.exec(problem);
      return { file, line, code };
    }),
    marked(files),
  );
  return result;
}

/** Type arguments in which `X` stands for each of two look-alikes. */
// deno-fmt-ignore
const WRAPPED = [
  "X | null", "X | { error: string }", "{ item: X }", "{ [key: string]: X }", "() => X",
  "(item: X) => void", "X & Meta", "X & { at: number }", "Promise<X | null>", "Readonly<X>",
  "[X, number]", "XOwn", "XKind", "XId",
];

/** What a service gives, and what a parameter may take it for. */
const FITTING = [
  ["Order[]", "readonly Order[]"],
  ["[Order, Order]", "Iterable<Order>"],
  ["Map<string, Order>", "ReadonlyMap<string, Order>"],
  ["Order", "Readonly<Order>"],
  ["Readonly<Order>", "Order"],
  ["Readonly<{ id: string }>", "Readonly<{ id: string }>"],
  ["OrderBox", "Box<Order>"],
  ["Order & Meta", "Order"],
  ["{ id: string } & { at: number }", "{ id: string; at: number }"],
  ["() => Order", "() => void"],
  ["{ item: Order; more: 1 }", "{ item: Order | null }"],
  ["Tree<Order>", "{ item: Order; next: Tree<Order> }"],
];

function wrappedLookAlikes() {
  const rows = [
    ...WRAPPED.map((form) => Array(2).fill(form.replace("X", "Order"))),
    ...FITTING,
  ];
  return `export interface Meta { at: number }
export interface Box<T> { item: T }
export type Tree<T> = { item: T; next: Tree<T> };
${
    ["Order", "Invoice"].map((name) =>
      `export interface ${name} { id: string }
export interface ${name}Box extends Box<${name}> { size: 1 }
export type ${name}Own = Readonly<{ id: string }>;
export type ${name}Id = string & { brand: "${name}" };
export enum ${name}Kind { New }`
    ).join("\n")
  }
${
    rows.map(([given, wanted], n) =>
      `export interface Role${n}<T> { read(): T }
/** @service */ export class Gives${n} implements Role${n}<${given}> { read(): ${given} { throw 1; } }
/** @service */ export class Fits${n} { constructor(_: Role${n}<${wanted}>) {} }` +
      (wanted.includes("Order")
        ? `
/** @service */ export class Misses${n} { constructor(_: Role${n}<${
          wanted.replaceAll("Order", "Invoice")
        }>) {} } // ! service-missing`
        : "")
    ).join("\n")
  }
export interface Page<T> { read(): T }
abstract class Paged<T> implements Page<{ items: T[]; last: T | null }> { read(): { items: T[]; last: T | null } { throw 1; } }
/** @service */ export class OrderPages extends Paged<Order> {}
/** @service */ export class Lists { constructor(_: Page<{ items: Order[]; last: Order | null }>) {} }
/** @service */ export class Bills { constructor(_: Page<{ items: Invoice[]; last: Invoice | null }>) {} } // ! service-missing`;
}

Deno.test("wrong functions, event handlers, middleware and type arguments are errors", async () => {
  await assertMarked({
    "wrapped.ts": wrappedLookAlikes(),
    "stores.ts": `export class Order { id = ""; }
export class Invoice { id = ""; due = 0; }
export class Rush extends Order { hours = 1; }
export type Tag = { name: string };
export type Topic = { name: string };
export interface Store<T> { add(item: T): void }
/** @service */ export class Invoices implements Store<Invoice> { add(_: Invoice) {} }
/** @service */ export class Rushes implements Store<Rush> { add(_: Rush) {} }
/** @service */ export class Tags implements Store<Tag> { add(_: Tag) {} }
export type Sink<T = Order> = { put(item: T): void };
/** @service */ export function sink(): Sink { return { put() {} }; }
/** @service */ export class D { constructor(_: Sink<Order>, __: Sink<Invoice>) {} } // ! service-missing
/** @service */ export class A { constructor(_: Store<Order>) {} } // ! service-missing
/** @service */ export class B { constructor(_: Store<Topic>) {} } // ! service-missing
/** @service */ export class C { constructor(_: Store<Tag | Order>) {} } // ! service-missing`,
    "functions.ts": `import { gone } from "./gone.ts";
export class Db {}
export type Port = number;
/** @service */ export class Cache {}
/** @service scoped */ export class Session {}
/** @service scoped */ export async function perRequest(): Promise<Db> { return new Db(); } // ! service-async-lifetime
/** @service */ export async function early(_: Session): Promise<void> {} // ! service-captive
/** @service */ export function plain() { return 1; } // ! service-result-invalid
/** @service */ export function maybe(): Db | undefined { return undefined; } // ! service-result-invalid
/** @service */ export function lost() { return gone(); } // ! service-result-invalid
/** @service */ export function http(): Port { return 80; } // ! service-result-invalid
/** @service */ export function https(): Port { return 443; } // ! service-result-invalid
/** @service */ export function generic<T>(): Set<T> { return new Set(); } // ! service-generic
/** @service */ function hidden(): URL { return new URL("a:"); } // ! service-not-exported
/** @service external */ export function given(): Db { return new Db(); } // ! service-tag-misplaced
/** @service */ export const value = 1; // ! service-tag-misplaced
/** @service */ export function cache(): Cache { return new Cache(); }
/** @service */ export class User { constructor(_: Cache) {} } // ! service-ambiguous`,
    "roles.ts":
      `import { AsyncCommand, type BusMiddleware, Command, type EventHandler } from "@talaria/kit";
export class Pay extends AsyncCommand {}
export class Quit extends Command {}
export class Rang {}
class Whisper {}
/** @service */ export class Shapeless implements EventHandler<{ id: 1 }> { handle() {} } // ! service-event-invalid
/** @service */ export class Confused implements EventHandler<Quit> { handle() {} } // ! service-event-invalid
/** @service */ export class Spy implements EventHandler<Whisper> { handle() {} } // ! service-not-exported
/** @service */ export class Vague implements BusMiddleware<{ id: 1 }> { wrap() {} } // ! service-middleware-invalid
/** @service @order 1 */ export class Outer implements BusMiddleware<AsyncCommand<unknown>> { wrap = null!; }
/** @service */ export class Inner implements BusMiddleware<Pay> { wrap = null!; } // ! service-middleware-order
/** @service @order 1 */ export class Apart implements BusMiddleware<Quit> { wrap = null!; }
/** @service @order 1 */ export class Level implements BusMiddleware<Quit> { wrap = null!; } // ! service-middleware-order
/** @service @order first */ export class Wordy implements BusMiddleware<Rang> { wrap() {} } // ! service-middleware-order`,
  });
});

Deno.test("a lost scope, a subscriber that nothing makes and an unresolved type are warnings", async () => {
  const { ok, diagnostics } = await assertMarked({
    "scopes.ts":
      `import { type Bus, type BusMiddleware, Command, type CommandContext, type CommandHandler, type EventHandler, type EventProducer, type Services } from "@talaria/kit";
export class Outer extends Command {}
export class Inner extends Command {}
export class Free extends Command {}
export class Wrapped extends Command {}
export class Changed {}
export class Saved extends Changed {}
/** @service scoped */ export class InnerHandler implements CommandHandler<Inner> { execute() {} }
/** @service */ export class FreeHandler implements CommandHandler<Free | Wrapped> { execute() {} }
/** @service transient */ export class Audit implements EventHandler<Changed> { constructor(_: InnerHandler) {} handle() {} }
/** @service scoped */ export class Guard implements BusMiddleware<Wrapped> { wrap() {} }
/** @service transient */ export class Helper { constructor(bus: Bus) { bus.execute(Inner); } } // ! service-scope-lost
/** @service */ export class OuterHandler implements CommandHandler<Outer> {
  constructor(readonly bus: Bus, readonly services: Services, _: Helper) {}
  execute(_: Outer, context: CommandContext) {
    this.bus.execute(Inner); // ! service-scope-lost
    this.bus.notify(new Saved()); // ! service-scope-lost
    const { bus } = this;
    bus.execute(Wrapped); // ! service-scope-lost
    this.bus.execute(Free);
    context.bus.execute(Inner);
    this.services.createScope().bus.execute(Inner);
  }
  other({ bus }: CommandContext, given: Bus) { bus.execute(Inner); given.execute(Inner); }
}
/** @service */ export const job = (bus: Bus) => ({ run: () => bus.execute(Inner) }); // ! service-scope-lost
/** @service */ export class Feed implements EventProducer<Saved> { async *produce() {} } // ! service-scope-lost
/** @service scoped */ export class Fine { constructor(bus: Bus) { bus.execute(Inner); } }`,
    "listeners.ts": `import { type Bus, Services } from "@talaria/kit";
import { addServices, NotifierToken } from "./generated/services.ts";
import { Saved } from "./scopes.ts";
export interface Notifier { id: 1 }
/** @service */ export class Mailer { constructor(bus: Bus) { bus.on(Saved, () => {}); } } // ! service-never-made
/** @service */ export class Unused { constructor(_: Mailer, __: Notifier) {} }
/** @service */ export class Asked { constructor(bus: Bus) { bus.on(Saved, () => {}); } }
/** @service */ export class Needed { constructor(bus: Bus) { bus.on(Saved, () => {}); } }
/** @service */ export class ByToken implements Notifier { id = 1 as const; constructor(bus: Bus) { bus.on(Saved, () => {}); } }
/** @service */ export async function boot(_: Needed, bus: Bus) { bus.on(Saved, () => {}); }
const services = addServices(new Services());
services.get(Asked);
services.get(NotifierToken);`,
    "unresolved.ts": `import { Base, type Gone } from "./gone.ts";
export interface Box<T> { item?: T }
/** @service */ export class Optional { constructor(gone?: Gone) {} } // ! service-unresolved
/** @service */ export class Rest { constructor(...gone: Gone[]) {} } // ! service-unresolved
/** @service */ export class Boxes { constructor(boxes: Box<Gone>[]) {} } // ! service-unresolved
/** @service */ export class Derived extends Base {} // ! service-unresolved
/** @service */ export class Player implements Gone {} // ! service-unresolved
/** @service */ export class Boxed implements Box<Gone> {} // ! service-unresolved`,
  });
  assertEquals(ok, true);
  const text = diagnostics.map(({ message, hint }) => `${message}. ${hint}`)
    .join("\n");
  assertStringIncludes(
    text,
    "OuterHandler -> Saved -> Audit -> InnerHandler will fail: OuterHandler holds the root bus",
  );
  assertStringIncludes(text, "npm:@types/node");
});
