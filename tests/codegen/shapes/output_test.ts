import { assertEquals, assertStringIncludes } from "@std/assert";
import { succeeded, TestProject } from "../../support/project.ts";
import { diagnosticsOf, generated, STRICTEST } from "./support.ts";

const { project, f } = await generated({
  "model.ts": `export interface Customer { name: string }
export type Size = "s" | "m" | "l";
export enum Role { Admin = "admin", User = "user" }
/** @shape */ export class Order {
  role = Role.User;
  other?: Role;
  size?: Size;
  note?: string;
  nick: string | null = null;
  extra: Record<string, unknown> = {};
  constructor(
    readonly at: Date,
    readonly customer: Customer,
    readonly reason: "stock" | "country",
    readonly items: number[],
    readonly counts: readonly number[],
    readonly due: Date | null,
    readonly retries = 3,
  ) {}
}
/** @shape */ export interface Bag { key: string; item: 1; [other: string]: string | 1 }`,
}, { compilerOptions: { ...STRICTEST, exactOptionalPropertyTypes: true } });
const output = project.read("generated/factories.ts");

Deno.test("a class gets its values with no cast, or with one that names the type", async () => {
  assertStringIncludes(
    output.replace(/\s+/g, " "),
    'new Order( at, customer as Order["customer"], reason, items, counts, due as Order["due"], retries as number | undefined, );',
  );
  assertStringIncludes(output, "result.note = note as string;");
  assertEquals(output.includes("as never"), false);
  await project.assertClean();
});

Deno.test("the output compiles for a project that is not strict", async () => {
  using loose = new TestProject({ "model.ts": project.read("model.ts") }, {
    compilerOptions: { strict: false },
  });
  assertEquals(await diagnosticsOf(loose), []);
  succeeded(await loose.deno(["check", "generated"]));
});

Deno.test("a type has one builder, however it is used, and no name is numbered", () => {
  assertEquals(output.match(/(?<=^function build)\w+/gm).sort(), [
    "Bag",
    "Customer",
    "NumberList",
    "Order",
    "Role",
    "Size",
    "UnknownRecord",
  ]);
  assertEquals(output.match(/\b[a-z]\w*\d\b/gi), null);
  const bag = { key: "k", item: 1, more: "m" };
  assertEquals(f.BagFactory.create(bag), bag);
});

Deno.test("a package's type does not take a factory's name from the project's own", async () => {
  using shared = new TestProject({
    "package.json": { dependencies: { geo: "1.0.0" } },
    "node_modules/geo/package.json": { name: "geo", version: "1.0.0" },
    "node_modules/geo/index.js": "",
    "node_modules/geo/index.d.ts": "export interface Point { lat: number }",
    "a.ts": `import type * as geo from "geo";
export class Point { x = 0 }
/** @shape */ export interface Pin { where: geo.Point; on: Point }`,
  });
  assertEquals(await diagnosticsOf(shared), []);
  assertStringIncludes(
    shared.read("generated/factories.ts"),
    "export const PointFactory: ClassFactory<",
  );
});
