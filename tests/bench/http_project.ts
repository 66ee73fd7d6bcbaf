import { generated } from "../support/outcome.ts";
import { TestProject } from "../support/project.ts";

const MESSAGES = `
import { AsyncCommand } from "@talaria/kit/messages";

/** @shape */
export interface Shipment {
  id: string;
  lines: number;
}

/** @shape */
export class Parcel {
  constructor(readonly id: string, readonly sentAt: Date) {}
}

export class Ship extends AsyncCommand<Shipment> {
  static readonly messageName = "test.Ship";
  constructor(
    readonly id: string,
    readonly to: { name: string; street: string; country: string },
    readonly lines: { product: string; quantity: number; price: number }[],
  ) {
    super();
  }
}`;

/** Generates a project of one command, which its mod.ts exports with the factories. */
export async function shipProject(shapes = {}) {
  const project = new TestProject({
    "messages.ts": MESSAGES,
    "mod.ts":
      'export * from "./messages.ts";\nexport * from "./generated/factories.ts";\n',
  }, { talaria: { sources: ["messages.ts"], shapes } });
  globalThis.addEventListener("unload", () => project[Symbol.dispose]());
  await generated(project);
  return project;
}
