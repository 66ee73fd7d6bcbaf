// Whole processes: generating factories against `tsc --noEmit` on the same files.

import { succeeded, TestProject } from "../support/project.ts";

const RUNS = { n: 3, warmup: 1 };

/** Five types, which use those of an earlier file. */
function source(n) {
  const earlier = n >> 1;
  return `${
    n === 0 ? "" : `import type { Order${earlier} } from "./file${earlier}.ts";`
  }
/** @shape */ export enum Status${n} { Open = "open", Paid = "paid", Sent = "sent${n}" }
/** @shape */ export interface Address${n} {
  /** @minLength 1 */ street: string;
  city: string; zip?: string; tags: string[]; extra: Record<string, number>;
}
/** @shape */ export class Item${n} {
  note?: string;
  constructor(readonly sku: string, /** @minimum 0 */ readonly price: number, readonly count = 1) {}
}
/** @shape */ export type Event${n} =
  | { type: "added"; item: Item${n} }
  | { type: "moved"; to: Address${n} }
  | { type: "closed"; at: Date };
/** @shape */ export class Order${n} {
  constructor(
    readonly id: string, readonly status: Status${n}, readonly items: Item${n}[],
    readonly events: Event${n}[], readonly parent: Order${earlier} | null,
  ) {}
}
`;
}

for (const types of [1_000, 10_000]) {
  const project = new TestProject({
    ...Object.fromEntries(
      Array.from(
        { length: types / 5 },
        (_, n) => [`src/file${n}.ts`, source(n)],
      ),
    ),
    "tsconfig.json": {
      compilerOptions: {
        strict: true,
        lib: ["esnext"],
        types: [],
        allowImportingTsExtensions: true,
        skipLibCheck: true,
      },
      include: ["src"],
    },
  });
  addEventListener("unload", () => project[Symbol.dispose]());
  const group = `${types} types`;

  Deno.bench(
    { name: "tsc --noEmit", group, baseline: true, ...RUNS },
    async () => {
      succeeded(
        await project.deno([
          "run",
          "-A",
          "npm:typescript@6.0.3/tsc",
          "--noEmit",
        ]),
      );
    },
  );
  Deno.bench({ name: "gen", group, ...RUNS }, async (timer) => {
    for (const name of ["generated", ".talaria"]) {
      if (project.has(name)) project.remove(name);
    }
    timer.start();
    succeeded(await project.gen());
    timer.end();
  });
}
