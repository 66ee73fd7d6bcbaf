import { assertEquals, assertMatch } from "@std/assert";
import { outcome } from "../support/outcome.ts";
import { full, succeeded, TestProject } from "../support/project.ts";

const MINE = `
import { AsyncCommand } from "@talaria/kit/messages";

export class Line {
  constructor(readonly sku: string, readonly count: number) {}
}
export class PlaceOrder extends AsyncCommand<boolean> {
  static readonly messageName = "shop.PlaceOrder";
  constructor(readonly lines: Line[]) {
    super();
  }
}
export class LineShipped {
  static readonly messageName = "shop.LineShipped";
  constructor(readonly line: Line) {}
}
`;

const MAIN = `
import { AsyncCommand, MessageBus } from "@talaria/kit";
import { mapper } from "./generated/factories.ts";
import { Line, LineShipped, PlaceOrder } from "./src/messages.ts";

class TheirLine {
  note = "unknown to the receiver";
  constructor(readonly sku: string, readonly count: unknown) {}
}
class TheirOrder extends AsyncCommand<boolean> {
  static readonly messageName = "shop.PlaceOrder";
  constructor(readonly lines: TheirLine[]) {
    super();
  }
}
class TheirShipped {
  static readonly messageName = "shop.LineShipped";
  line = new TheirLine("tea", 2);
}

const bus = new MessageBus({ mapper });
bus.handle(PlaceOrder, {
  execute: (order) =>
    Promise.resolve(order instanceof PlaceOrder && order.lines[0] instanceof Line),
  canExecute: (order) => order.lines.length > 0,
});
bus.observe(LineShipped).subscribe((event) =>
  console.log(event instanceof LineShipped, event.line)
);
bus.notify(new TheirShipped());
console.log(
  bus.canHandle(TheirOrder),
  bus.canExecute(new TheirOrder([])),
  await bus.executeAsync(new TheirOrder([new TheirLine("tea", 2)])),
);
await bus.executeAsync(new TheirOrder([new TheirLine("tea", "two")]))
  .catch((error) => console.log(error.message));
`;

full.test("the generated mapper gives the receiver its own classes, nested ones too", async () => {
  using project = new TestProject(
    { "src/messages.ts": MINE, "main.ts": MAIN },
    { talaria: { sources: ["src/**/*.ts"] } },
  );
  assertEquals((await outcome(project)).problems, []);
  const { stdout } = succeeded(
    await project.deno(["run", "--check", "main.ts"]),
  );
  const [event, command, ...error] = stdout.split("\n");
  assertEquals(event, 'true Line { sku: "tea", count: 2 }');
  assertEquals(command, "true false true");
  assertMatch(error.join(" "), /TheirOrder.*PlaceOrder.*lines\[0\]\.count/);
});
