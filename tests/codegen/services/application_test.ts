// Functions, event handlers, middleware and generic roles, generated and run.

import {
  assert,
  assertEquals,
  assertRejects,
  assertStrictEquals,
} from "@std/assert";
import { toFileUrl } from "@std/path";
import { MessageBus, Services } from "@talaria/kit";
import { emitMermaid } from "../../../codegen/messages/graph/mermaid.ts";
import { readLinks } from "../../../codegen/messages/graph/read.ts";
import { Diagnostics } from "../../../codegen/base/diagnostics.ts";
import { readPrograms } from "../../../codegen/program/workspace.ts";
import { generated } from "../../support/outcome.ts";
import { full, TestProject } from "../../support/project.ts";
import { STRICT } from "../assembly/support.ts";

const FILES = {
  "log.ts": `export const log: string[] = [];\n`,
  "a_start.ts": `import { DatabaseSync } from "node:sqlite";
import { log } from "./log.ts";
import type { Pool, Port, Settings } from "./z_settings.ts";

/** @service */
export async function migrate(db: DatabaseSync, _: Pool): Promise<void> {
  await Promise.resolve(db.exec("create table orders (id text)"));
  log.push("migrated");
}
/** @service */
export function openDatabase(settings: Settings): Promise<DatabaseSync> {
  log.push("opened");
  return Promise.resolve(new DatabaseSync(settings.path));
}
export type Replica = Map<string, number>;
export type Primary = Map<string, number>;
/** @service */
export const replica = (port: Port): Replica => new Map([["replica", port]]);
/** @service transient */
export default function (): Primary { return new Map([["primary", 1]]); }

export interface Rule { name: string }
/** @service */ export function first(): Rule { return { name: "first" }; }
/** @service */ export function second(): Rule { return { name: "second" }; }
interface Secret { text: string }
/** @service scoped */ export function secret(): Secret { return { text: "hush" }; }

/** @service scoped */
export class Desk {
  got: { db: DatabaseSync; maps: Map<string, number>[]; rules: Rule[]; secret: Secret };
  constructor(db: DatabaseSync, replica: Replica, primary: Primary, rules: Rule[], secret: Secret) {
    this.got = { db, maps: [replica, primary], rules, secret };
  }
}
`,
  "z_settings.ts": `import { log } from "./log.ts";
/** @service external */ export type Path = string;
/** @service external */ export class MailKey {}
/** @service external */ export type Banner = string;
/** @service external scoped */ export type User = string;
export interface Settings { path: string }
export type Port = number;
export class Pool { [Symbol.dispose](): void { log.push("pool closed"); } }

/** @service */
export async function readSettings(path: Path, _banner?: Banner): Promise<Settings> {
  await Promise.resolve(log.push("read"));
  return { path };
}
/** @service */ export function port(): Port { return 80; }
/** @service */ export function pool(_: Settings): Pool { return new Pool(); }
`,
  "orders.ts":
    `import { AsyncCommand, type AsyncCommandHandler, type BusMiddleware, Command, type CommandContext, type CommandHandler, type DispatchContext, type EventContext, type EventHandler, type Next } from "@talaria/kit";
import { log } from "./log.ts";
import type { User } from "./z_settings.ts";

export class Place extends AsyncCommand<string> {}
export class Ping extends Command<string> {}
export class OrderEvent { id = 1; }
export class Placed extends OrderEvent { total = 2; }
export class Changed<T> { value?: T; }

/** @service */
export class Placer implements AsyncCommandHandler<Place> {
  async execute(_: Place, { bus }: CommandContext): Promise<string> {
    await bus.notifyAsync(new Placed(), { serial: true, id: "e1" });
    return "placed";
  }
}
/** @service */
export function pinger(): CommandHandler<Ping> { return { execute: () => "pong" }; }
/** @service scoped */
export class Audit implements EventHandler<OrderEvent | Placed> {
  user: User;
  constructor(user: User) { this.user = user; }
  handle(_: OrderEvent, { id }: EventContext): void { log.push(\`audit \${this.user} \${id}\`); }
}
/** @service */
export class Everything implements EventHandler<object> { handle(): void { log.push("any"); } }
/** @service */
export class Watcher implements EventHandler<Changed<number>> { handle(_: Changed<number>): void {} }

/**
 * @service scoped
 * @order 20
 */
export class Transactions implements BusMiddleware<AsyncCommand<unknown>> {
  user: User;
  constructor(user: User) { this.user = user; }
  wrap(_: AsyncCommand<unknown>, next: Next<Promise<unknown>>): Promise<unknown> {
    log.push(\`begin \${this.user}\`);
    return next(() => log.push("commit"));
  }
}
/** @service @order -1 */
export class Trace implements BusMiddleware {
  wrap<R>(_: object, next: Next<R>, { name }: DispatchContext): R { log.push(name); return next(); }
}
/** @service @order 30 */
export class Shout implements BusMiddleware<Place> {
  async wrap(_: Place, next: Next<Promise<string>>): Promise<string> { return (await next()).toUpperCase(); }
}
`,
  "stores.ts": `export class Order { id = ""; }
export class Invoice { id = ""; due = 0; }
export class Rush extends Order { hours = 1; }
export class Tag { name = ""; }
export class Topic { name = ""; }
export interface Store<T> { add(item: T): void }
export interface Source<T> { read(): T }
export type Sink<T> = { put(item: T): void };
type TagSink = Sink<Tag>;
abstract class Batch<T> implements Store<T[]> { add(_: T[]): void {} }

/** @service */ export class Orders implements Store<Order> { add(_: Order): void {} }
/** @service */ export class Invoices implements Store<Invoice> { add(_: Invoice): void {} }
/** @service */ export class Rushes implements Store<Rush>, Source<Rush> { add(_: Rush): void {} read(): Rush { return new Rush(); } }
/** @service */ export class Tags implements Store<Tag>, TagSink { add(_: Tag): void {} put(_: Tag): void {} }
/** @service */ export class TagBatch extends Batch<Tag> {}
/** @service */ export class TopicBatch extends Batch<Topic> {}
/** @service */ export class Points implements Store<{ x: number }> { add(_: { x: number }): void {} }
/** @service */ export function topicSink(): Sink<Topic> { return new (class Topics { put(_: Topic): void {} })(); }

/** @service */
export class Checkout {
  got: Record<string, object | object[]>;
  constructor(
    orders: Store<Order>, topics: Store<Topic>[], batch: Store<Topic[]>, points: Store<{ x: number }>,
    source: Source<Order>, lookAlikes: Source<{ id: string; hours: number }>[], invoices: Source<Invoice>[],
    tagSink: Sink<Tag>, topicSink: Sink<Topic>, rush: Store<Rush>, all: Source<unknown>[],
  ) { this.got = { orders, topics, batch, points, source, lookAlikes, invoices, tagSink, topicSink, rush, all }; }
}
`,
};

full.test("an application's services.ts", async (t) => {
  using project = new TestProject(FILES, {
    compilerOptions: STRICT,
    name: "@test/app",
    version: "1.0.0",
    exports: "./generated/services.ts",
  });
  const { problems } = await generated(project);
  const load = (name) => import(toFileUrl(project.path(name)).href);
  const made = await load("generated/services.ts");
  const [{ log }, { Desk }, { MailKey }, orders, { Checkout }] = await Promise
    .all(
      ["log", "a_start", "z_settings", "orders", "stores"].map((name) =>
        load(`${name}.ts`)
      ),
    );
  function supplied() {
    log.length = 0;
    return made.addServices(new Services())
      .value(made.PathToken, ":memory:").value(MailKey, new MailKey());
  }

  await t.step(
    "passes check and lint under the strictest options",
    async () => {
      assertEquals(problems, []);
      await project.assertClean();
    },
  );

  await t.step(
    "start names each missing value that is neither optional nor scoped",
    async () => {
      await assertRejects(
        () => made.addServices(new Services()).start(),
        Error,
        "no value is supplied for Path, MailKey;",
      );
    },
  );

  await t.step(
    "functions run in the order of their needs, and their results are disposed",
    async () => {
      const services = supplied();
      await services.start();
      const { db, maps, rules, secret } = services.createScope().get(Desk).got;
      assertEquals(db.prepare("select * from orders").all(), []);
      assertStrictEquals(services.get(db.constructor), db);
      assertEquals(maps.map((map) => [...map][0]), [["replica", 80], [
        "primary",
        1,
      ]]);
      assertEquals([rules, secret], [[{ name: "first" }, { name: "second" }], {
        text: "hush",
      }]);
      await services.disposeAsync();
      assertEquals(log, ["read", "opened", "migrated", "pool closed"]);
      assert(!db.isOpen);
    },
  );

  await t.step("a replaced service's function does not run", async () => {
    await using services = supplied().replace(made.SettingsToken, {
      path: ":memory:",
    });
    await services.start();
    assertEquals(log, ["opened", "migrated"]);
  });

  await t.step(
    "middleware and event handlers are made in the sender's scope",
    async () => {
      const services = supplied();
      const bus = new MessageBus({ services });
      const scope = services.createScope().value(made.UserToken, "Ann");
      assertEquals(await scope.bus.executeAsync(orders.Place), "PLACED");
      assertEquals(bus.execute(orders.Ping), "pong");
      assertEquals(log, [
        "Place",
        "begin Ann",
        "Placed",
        "audit Ann e1",
        "any",
        "commit",
        "Ping",
      ]);
    },
  );

  await t.step(
    "type arguments go by what they are, never by how they look",
    () => {
      const nameOf = (each) =>
        Array.isArray(each) ? each.map(nameOf) : each.constructor.name;
      const { got } = supplied().get(Checkout);
      assertEquals(
        Object.fromEntries(
          Object.entries(got).map(([key, each]) => [key, nameOf(each)]),
        ),
        {
          orders: "Orders",
          topics: [],
          batch: "TopicBatch",
          points: "Points",
          source: "Rushes",
          lookAlikes: ["Rushes"],
          invoices: [],
          tagSink: "Tags",
          topicSink: "Topics",
          rush: "Rushes",
          all: ["Rushes"],
        },
      );
    },
  );

  await t.step(
    "the graph draws event handlers, and handlers that functions make",
    async () => {
      const links = await readPrograms(
        { cwd: project.root },
        /./,
        new Diagnostics(),
        readLinks,
      );
      const lines = emitMermaid(links).replace(/[[({]+".*?"[\])}]+/g, "").split(
        "\n  ",
      );
      for (
        const line of [
          "Placer -.-> Placed",
          "Placed -.-> Audit",
          "Ping --> Pinger",
        ]
      ) {
        assert(lines.includes(line), `${line} is not among ${lines}`);
      }
    },
  );
});
