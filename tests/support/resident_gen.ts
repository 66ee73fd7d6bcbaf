// Runs many command lines in one Deno process, which saves starting one for each.

import { join } from "@std/path";
import { REPOSITORY } from "./project.ts";

const END = "\0end:";

const PROGRAM = `
  import { createInterface } from "node:readline";
  import { main } from "${import.meta.resolve("../../codegen/cli/main.ts")}";
  const home = Deno.cwd();
  for await (const line of createInterface({ input: process.stdin })) {
    const { args, cwd, env } = JSON.parse(line);
    const before = Object.keys(env).map((name) => [name, Deno.env.get(name)]);
    for (const name in env) Deno.env.set(name, env[name]);
    Deno.chdir(cwd);
    await main(args);
    Deno.chdir(home);
    for (const [name, value] of before) {
      value === undefined ? Deno.env.delete(name) : Deno.env.set(name, value);
    }
    for (const print of [console.log, console.error]) {
      print(${JSON.stringify(END)} + Deno.exitCode);
    }
    Deno.exitCode = 0;
  }`;

/**
 * Gives a function that runs `gen` with arguments and `{ cwd, env }`, and whose
 * result is that of `run`. Commands take turns, and get no standard input.
 */
export function residentGen(permissions = ["-A"]) {
  let child;
  let last = Promise.resolve();

  function start() {
    const process = new Deno.Command(Deno.execPath(), {
      args: [
        "run",
        "--quiet",
        ...permissions,
        `--config=${join(REPOSITORY, "deno.json")}`,
        `data:text/javascript,${encodeURIComponent(PROGRAM)}`,
      ],
      env: { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1" },
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    process.unref();
    const input = process.stdin.getWriter();
    addEventListener("unload", () => input.close());
    return {
      process,
      input,
      outputs: [process.stdout, process.stderr].map((each) => each.getReader()),
    };
  }

  async function send(args, { cwd, env = {} }) {
    const { process, input, outputs } = child ??= start();
    process.ref();
    await input.write(
      new TextEncoder().encode(`${JSON.stringify({ args, cwd, env })}\n`),
    );
    const [[stdout, code], [stderr]] = await Promise.all(
      outputs.map(readReply),
    );
    process.unref();
    if (code === undefined) {
      child = undefined;
      throw new Error(`gen ${args.join(" ")} ended its process: ${stderr}`);
    }
    return { code: Number(code), stdout, stderr, output: stdout + stderr };
  }

  return (args, options) => {
    const result = last.then(() => send(args, options));
    last = result.catch(() => {});
    return result;
  };
}

async function readReply(reader) {
  const decoder = new TextDecoder();
  let text = "";
  while (!(text.includes(END) && text.endsWith("\n"))) {
    const { value, done } = await reader.read();
    if (done) break;
    text += decoder.decode(value, { stream: true });
  }
  return text.split(END);
}
