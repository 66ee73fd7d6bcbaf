import {
  assert,
  assertEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import { toFileUrl } from "@std/path";
import { MessageBus, Services } from "@talaria/kit";
import { generated } from "../../support/outcome.ts";
import { full, TestProject } from "../../support/project.ts";
import { STRICT } from "../assembly/support.ts";

const FILES = {
  "roles.ts": `export interface Clock { now(): number }
export interface Rule { readonly name: string }
export interface StrictRule extends Rule { readonly strict: true }
export interface Absent { gone(): void }
export interface Repository<Row> { find(): Row }
export abstract class Store { abstract read(): string }
/** @service external */
export interface Settings { port: number }
/** @service external */
export type Secret = string;
/** @service external */
export type Cache = Map<string, string>;
/** @service external scoped */
export class User { name = "Ann"; }
`,
  "services.ts":
    `import type { Bus, MessageBus, Services as Container } from "@talaria/kit";
import type * as roles from "./roles.ts";
import { type Absent, type Clock, type Rule, Store } from "./roles.ts";
import type Other from "./other.ts";

/** @service */
export class Disk extends Store implements Clock, Rule {
  name = "disk";
  override read(): string { return "disk"; }
  now(): number { return 1; }
}
/** @service transient */
export class Strict implements roles.StrictRule { name = "strict"; strict = true as const; }
/** @service */
export class AllRules implements Rule {
  name = "all";
  rules: Rule[];
  constructor(...rules: Rule[]) { this.rules = rules; }
}
/** @service singleton */
export class LooksLikeAClock { now(): number { return 2; } }

abstract class Table<Row> implements roles.Repository<Row> { abstract find(): Row }
/** @service */
export class Names extends Table<string> { override find(): string { return "name"; } }
/** @service */
export class Counts extends Table<number> { override find(): number { return 7; } }

class Holder<T> {
  held: T;
  constructor(held: T) { this.held = held; }
}
/** @service */
export class Inherits extends Holder<Disk> {}

/** @service */
export class Services {
  got: Record<string, unknown>;
  constructor(
    disk: Disk, clock: Clock, store: Store, rules: readonly Rule[], none: Absent[],
    counts: roles.Repository<number>, other: Other, bus: MessageBus, port: Bus,
    notifier: Pick<Bus, "notify">, container: Container, orUndefined: Absent | undefined,
    orNull: Absent | null, retries = 3, present?: Clock, absent?: Absent,
  ) {
    this.got = { disk, clock, store, rules, none, counts, other, bus, port, notifier, container, orUndefined, orNull, retries, present, absent };
  }
}

/** @service */
export class Viewer extends ReadableStream<string> {}
/** @service */
export class Reader {
  got: unknown[];
  constructor(disk: Readonly<Disk>, store: Pick<Store, "read">, rest: Omit<Disk, "read">) { this.got = [disk, store, rest]; }
}

/** @service scoped */
export class Session {
  got: unknown[];
  constructor(user: roles.User, settings: roles.Settings, secret: roles.Secret | null, secrets: roles.Secret[], cache?: Map<string, string>) {
    this.got = [user, settings, secret, secrets, cache];
  }
}
`,
  "other.ts": `/** @service */
export default class Disk { other = true; }
`,
  "messages.ts":
    `import { AsyncCommand, Command, StreamCommand } from "@talaria/kit/messages";
export class Echo extends Command<string> {}
export class Count extends AsyncCommand<number> {}
export class Find extends StreamCommand<string> {}
export class Start extends Command {}
export class Stop extends Command<boolean> {}
export class Who extends Command<string> {}
export class Get<T> extends Command<T> {}
export class Tick { at = 1; }
export class Tock { at = 2; }
`,
  "handlers.ts": `import type * as kit from "@talaria/kit";
import { BehaviorSubject, ReplaySubject } from "rxjs";
import { type Count, type Echo, type Find, type Get, type Start, Stop, Tick, Tock, type Who } from "./messages.ts";
import type { User } from "./roles.ts";

/** @service */
export class Both implements kit.CommandHandler<Echo>, kit.AsyncCommandHandler<Count> {
  calls = 0;
  execute(command: Echo): string;
  execute(command: Count): Promise<number>;
  execute(_: Echo | Count): unknown { return ++this.calls === 1 ? "echo" : Promise.resolve(this.calls); }
}
abstract class Streams<C extends kit.StreamCommand<string>> implements kit.StreamCommandHandler<C> {
  async *execute(_: C): AsyncIterable<kit.ResultOf<C>> { yield "a" as kit.ResultOf<C>; }
}
/** @service transient */
export class Finder extends Streams<Find> {}
/** @service */
export class Switch implements kit.CommandHandler<Start | Stop> {
  execute(command: Start | Stop): boolean | undefined { return command instanceof Stop || undefined; }
}
type Handles<C extends kit.Command<unknown>> = kit.CommandHandler<C>;
/** @service scoped */
export class Greeter implements Handles<Who> {
  user: User;
  constructor(user: User) { this.user = user; }
  execute(): string { return this.user.name; }
}
/** @service */
export class Getter implements kit.CommandHandler<Get<number>> { execute(): number { return 5; } }
/** @service */
export class Ticker extends ReplaySubject<Tick> {
  constructor() { super(); this.next(new Tick()); }
}
/** @service */
export class Tocker implements kit.EventProducer<Tock> {
  async *produce(): AsyncIterable<Tock> { yield new Tock(); }
}
/** @service */
export class Theme extends BehaviorSubject<string> { constructor() { super("dark"); } }
`,
};

const CONFIG = {
  imports: { rxjs: "npm:rxjs@^7.5.0" },
  compilerOptions: STRICT,
  name: "@test/app",
  version: "1.0.0",
  exports: "./generated/services.ts",
};

full.test("services.ts", async (t) => {
  using project = new TestProject(FILES, CONFIG);
  const { problems, notes } = await generated(project);
  const load = (name) => import(toFileUrl(project.path(name)).href);
  const made = await load("generated/services.ts");
  const [r, s, m, other] = await Promise.all(
    ["roles.ts", "services.ts", "messages.ts", "other.ts"].map(load),
  );
  function start() {
    const services = made.addServices(new Services());
    return { services, bus: new MessageBus({ services }) };
  }

  await t.step(
    "passes check and lint under the strictest options",
    async () => {
      assertEquals([problems, notes], [[], ["24 services"]]);
      await project.assertClean();
    },
  );

  await t.step("addServices returns its argument", () => {
    const services = new Services();
    assertStrictEquals(made.addServices(services), services);
  });

  await t.step("each lifetime holds", () => {
    const { services } = start();
    const [one, two] = [1, 2].map(() =>
      services.createScope().value(r.User, new r.User()).value(
        made.SettingsToken,
        {},
      )
    );
    assertStrictEquals(one.get(s.Disk), two.get(s.Disk));
    assertStrictEquals(one.get(s.Session), one.get(s.Session));
    assert(one.get(s.Session) !== two.get(s.Session));
    assert(one.get(s.Strict) !== one.get(s.Strict));
  });

  await t.step("one singleton serves all its roles", () => {
    const { services } = start();
    const { disk, clock, store, rules, present } = services.get(s.Services).got;
    const asked = [s.Disk, r.Store, made.ClockToken].map((key) =>
      services.get(key)
    );
    for (
      const each of [
        clock,
        store,
        rules[0],
        present,
        services.get(s.Inherits).held,
        ...services.get(s.Reader).got,
        ...asked,
      ]
    ) {
      assertStrictEquals(each, disk);
    }
  });

  await t.step("parameters resolve by their types", () => {
    const { services, bus } = start();
    const { got } = services.get(s.Services);
    const names = (rules) => rules.map(({ name }) => name);
    assertEquals(names(got.rules), ["disk", "strict", "all"]);
    assertEquals(names(services.get(s.AllRules).rules), ["disk", "strict"]);
    assertEquals(got.counts.find(), 7);
    assert(services.get(s.Viewer) instanceof ReadableStream);
    assert(got.other instanceof other.default);
    for (const each of [got.bus, got.port, got.notifier]) {
      assertStrictEquals(each, bus);
    }
    assertStrictEquals(got.container, services);
    assertEquals(
      [got.none, got.orUndefined, got.orNull, got.retries, got.absent],
      [[], undefined, null, 3, undefined],
    );
  });

  await t.step(
    "the host supplies what is external, and can replace a role",
    () => {
      const { services } = start();
      const [user, settings, cache] = [
        new r.User(),
        { port: 1 },
        new Map([["a", "b"]]),
      ];
      const session = () =>
        services.createScope().value(r.User, user).get(s.Session).got;
      assertThrows(
        session,
        Error,
        "Session -> Settings: Settings is not registered",
      );
      services.value(made.SettingsToken, settings);
      assertEquals(session(), [user, settings, null, [], undefined]);
      services.value(made.SecretToken, "x").value(made.CacheToken, cache);
      assertEquals(session(), [user, settings, "x", ["x"], cache]);

      services.value(made.ClockToken, { now: () => 9 });
      assertEquals(services.get(s.Services).got.clock.now(), 9);
    },
  );

  await t.step(
    "handlers serve their commands, however they come by the interface",
    async () => {
      const { services, bus } = start();
      assertEquals(bus.execute(m.Echo), "echo");
      assertEquals(await bus.executeAsync(m.Count), 2);
      assertEquals(await Array.fromAsync(bus.executeStream(m.Find)), ["a"]);
      assertEquals([m.Start, m.Stop, m.Get].map((type) => bus.execute(type)), [
        undefined,
        true,
        5,
      ]);
      assertEquals(
        services.createScope().value(r.User, new r.User()).bus.execute(m.Who),
        "Ann",
      );
    },
  );

  await t.step(
    "an Observable and an EventProducer produce events",
    async () => {
      const { bus } = start();
      const first = (type) => new Promise((resolve) => bus.on(type, resolve));
      assertEquals([await first(m.Tick), await first(m.Tock)], [
        new m.Tick(),
        new m.Tock(),
      ]);
    },
  );

  await t.step(
    "it is the same for CRLF and a byte-order mark, in another folder",
    async () => {
      using copy = new TestProject(
        Object.fromEntries(
          Object.entries(FILES).map((
            [name, text],
          ) => [name, `\ufeff${text.replaceAll("\n", "\r\n")}`]),
        ),
        CONFIG,
      );
      await generated(copy);
      assertEquals(
        copy.read("generated/services.ts"),
        project.read("generated/services.ts"),
      );
    },
  );
});

full.test("with no tag there is no file, and TypeScript is not loaded", async () => {
  using project = new TestProject({
    "a.ts": "/** @service */ export class A {}",
  });
  assert((await generated(project)).written.includes("generated/services.ts"));
  await project.assertClean();

  project.write({ "a.ts": 'declare const db: any; db.execute("select 1");' });
  const { removed, steps } = await generated(project);
  assertEquals(removed, ["generated/services.ts"]);
  assert(!steps.includes("Reading types"));
});
