import { AsyncCommand, Command, StreamCommand } from "@talaria/kit";
import { REPOSITORY, run, succeeded } from "../support/project.ts";

export class Echo extends Command<string> {
  constructor(readonly text = "") {
    super();
  }
}
export class Count extends AsyncCommand<number> {}
export class List extends StreamCommand<number> {}
export class OrderEvent {
  constructor(readonly id = 0) {}
}
export class Shipped extends OrderEvent {}

export function fail(error: unknown) {
  return () => {
    throw error;
  };
}

/** Waits until all pending promise callbacks have run. */
export function settle() {
  return new Promise((resolve) => setTimeout(resolve));
}

/** Runs a script of ./scripts in a process of its own, and parses its output. */
export async function runScript(name: string, flags = [], env = {}) {
  const result = await run(
    Deno.execPath(),
    ["run", ...flags, `tests/bus/scripts/${name}.ts`],
    { cwd: REPOSITORY, env },
  );
  succeeded(result);
  return JSON.parse(result.stdout);
}
