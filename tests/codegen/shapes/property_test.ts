import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { damaged, PRELUDE, randomTypes } from "./random_shapes.ts";
import { generated, refuses, validatorOf } from "./support.ts";
import { succeeded } from "../../support/project.ts";

const seed = 20;
const declarations = [PRELUDE];
const types = await fc.sample(
  randomTypes((write) => {
    const name = `Named${declarations.length}`;
    declarations.push(write(name));
    return name;
  }),
  { seed, numRuns: 100 },
);
const { f, m, project } = await generated({
  "model.ts": [
    ...declarations,
    ...types.map(({ source }, index) =>
      `/** @shape */ export type T${index} = ${source};`
    ),
  ].join("\n"),
});

Deno.test("factories of random types agree with a reference and with Ajv, on valid and broken values", async () => {
  const counts = { accepted: 0, refused: 0 };
  for (const [index, type] of types.entries()) {
    const factory = f[`T${index}Factory`];
    const [lenient, strict] = [false, true].map((strict) =>
      validatorOf(factory, { strict })
    );
    await fc.assert(
      fc.property(
        fc.oneof(type.values, type.values.chain(damaged)),
        (value) => {
          const before = JSON.stringify(value);
          const fits = type.accepts(value);
          counts[fits ? "accepted" : "refused"]++;
          assertEquals(
            [factory.is(value), lenient(value)],
            [fits, fits],
            type.source,
          );
          assertEquals(
            factory.is(value, { strict: true }),
            strict(value),
            type.source,
          );
          if (fits) {
            const built = factory.create(value);
            if (type.revive) {
              assertEquals(built, type.revive(value, m), type.source);
            }
            assert(
              typeof value !== "object" || value === null || built !== value,
            );
            assertEquals(
              factory.tryCreate(built).issues,
              undefined,
              type.source,
            );
          } else refuses(factory, value);
          assertEquals(JSON.stringify(value), before);
        },
      ),
      { seed, numRuns: 60 },
    );
  }
  assert(
    counts.accepted > 1000 && counts.refused > 1000,
    JSON.stringify(counts),
  );
});

Deno.test("the factories of random types pass the strictest check and the linter", async () => {
  for (const tool of ["check", "lint"]) {
    succeeded(await project.deno([tool, "generated/factories.ts"]));
  }
});
