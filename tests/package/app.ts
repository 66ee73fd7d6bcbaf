// One small app that touches every generator, for each way of installing and shipping.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { succeeded } from "../support/project.ts";

const resx = (text) =>
  `<root><data name="Greeting_Hello"><value>${text}</value></data></root>`;

export const APP_CONFIG = {
  version: "3.1.4",
  talaria: { resources: { include: ["資料 (new)\\**"] } },
};

export const APP_FILES = {
  "Texte ü/App.resx": resx("Hello {0}, {1:N1} km"),
  "Texte ü/App.de.resx": resx("Hallo {0}, {1:N1} km"),
  "資料 (new)/motto.txt": "swift",
  "my src/モデル #1.ts":
    `import { AsyncCommand, type AsyncCommandHandler } from "@talaria/kit/messages";

/** @shape */
export class Point {
  x = 0;
  y = 0;
}

export class Measure extends AsyncCommand<number> {
  static readonly messageName = "app.Measure";
  to: Point;
  constructor(to: Point) {
    super();
    this.to = to;
  }
}

/** @service */
export class Ruler implements AsyncCommandHandler<Measure> {
  execute({ to }: Measure): Promise<number> {
    return Promise.resolve(to instanceof Point ? Math.hypot(to.x, to.y) : NaN);
  }
}
`,
  "main.ts": `import { MessageBus, Services } from "@talaria/kit";
import { mapper, MeasureFactory } from "./generated/factories.ts";
import { addServices } from "./generated/services.ts";
import { Info, Resources, stringsFor } from "./generated/this_assembly.ts";

const bus = new MessageBus({ services: addServices(new Services()), mapper });
class Measured {
  km = 0;
}
bus.observe(Measured).subscribe(({ km }) => {
  const text = stringsFor("de-AT").Greeting.Hello(Resources.motto.text, km);
  console.log(\`\${Info.version} \${text}\`);
});
const command = MeasureFactory.create({ to: { x: 3000, y: 4000 } });
bus.notify(Object.assign(new Measured(), { km: await bus.executeAsync(command) }));
`,
};

export const APP_OUTPUT = /^3\.1\.4 Hallo swift, 5\D000,0 km$/m;

const MISTAKE = `import { Command, MessageBus } from "@talaria/kit";
class Ping extends Command {}
await new MessageBus().executeAsync(new Ping());
`;

/** Generates, checks, lints and runs the app in a folder that `gen init` has set up. */
export async function exercise(folder, options) {
  const deno = (...args) => folder.deno(args, options);
  folder.write(APP_FILES);
  succeeded(await deno("task", "gen"));
  succeeded(await deno("task", "gen", "--check"));
  succeeded(await deno("check", "main.ts"));
  succeeded(await deno("lint"));
  succeeded(await deno("fmt", "--check", "generated"));
  const { stdout } = succeeded(await deno("run", "main.ts"));
  assertEquals(APP_OUTPUT.test(stdout), true, stdout);

  folder.write({ "mistake.ts": MISTAKE });
  assertStringIncludes(
    (await deno("lint", "mistake.ts")).stderr,
    "error[talaria/",
  );
  assertStringIncludes(
    (await deno("task", "gen", "analyze")).output,
    "mistake.ts:3:",
  );
  folder.remove("mistake.ts");
}
