import { fromFileUrl } from "@std/path";
import { TEST_CONFIG } from "../../../support/project.ts";
import { until } from "./fixture.ts";

/** A process whose output is read as it comes. `await using` kills it. */
export class Child {
  lines = [];
  #process;
  #reading;
  #hasEnded = false;

  constructor(program, args, options = {}) {
    this.#process = new Deno.Command(program, {
      args,
      stdin: "null",
      stdout: "piped",
      stderr: "piped",
      ...options,
      env: { NO_COLOR: "1" },
    }).spawn();
    const { stdout, stderr, status } = this.#process;
    this.#reading = Promise.all([
      status,
      this.#read(stdout),
      this.#read(stderr),
    ])
      .finally(() => this.#hasEnded = true);
  }

  /** Waits for a line, and gives the match. */
  async said(pattern) {
    const find = () => this.lines.find((line) => pattern.test(line));
    await until(() => find() || this.#hasEnded, pattern);
    if (find()) return pattern.exec(find());
    throw new Error(`Ended without ${pattern}:\n${this.lines.join("\n")}`);
  }

  /** Signals the process, and gives its status once it has ended. */
  async kill(signal = "SIGKILL") {
    try {
      this.#process.kill(signal);
    } catch {
      // It has already ended.
    }
    return await this.ended();
  }

  async ended() {
    return (await this.#reading)[0];
  }

  [Symbol.asyncDispose]() {
    return this.kill();
  }

  async #read(stream) {
    let rest = "";
    for await (const text of stream.pipeThrough(new TextDecoderStream())) {
      const lines = (rest + text).split("\n");
      rest = lines.pop();
      for (const line of lines) this.lines.push(line);
    }
  }
}

/** Runs a script of this folder, with the import map of the tests. */
export function spawnScript(name, ...args) {
  const script = fromFileUrl(import.meta.resolve(`./${name}`));
  return new Child(Deno.execPath(), [
    "run",
    "-A",
    `--config=${TEST_CONFIG}`,
    script,
    ...args,
  ]);
}

/** The numbers that children have printed after a word, sorted. */
export function numbersAfter(word, ...children) {
  return children.flatMap(({ lines }) => lines)
    .filter((line) => line.startsWith(`${word} `))
    .map((line) => Number(line.slice(word.length)))
    .sort((a, b) => a - b);
}
