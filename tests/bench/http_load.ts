// One command over loopback: httpHandler against handlers that validate by
// hand, and against tRPC and oRPC with compiled zod. Each server is a process
// of its own. The client writes prepared bytes to open connections, since
// `fetch` would be slower than the servers, and hide their differences.

import { fromFileUrl, toFileUrl } from "@std/path";
import { shipProject } from "./http_project.ts";

export const REQUESTS = 2000;
export const CONNECTIONS = 40;

/** The server of each case, and its client's `Accept`. The first is the baseline. */
export const CASES = {
  "bare Deno.serve": ["bare"],
  "httpHandler, from bridgeHttp": [
    "httpHandler",
    "application/json; values=tagged",
  ],
  "bare, with a limit and a check of UTF-8": ["careful"],
  "httpHandler, from any other client": ["httpHandler"],
  tRPC: ["tRPC"],
  oRPC: ["oRPC"],
};

const messages = toFileUrl((await shipProject()).path("mod.ts")).href;
const range = (length) => Array.from({ length }, (_, index) => index);
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

function requestFor(server, accept, n) {
  const order = {
    id: `A-${n}`,
    to: {
      name: `Customer ${n % 97}`,
      street: `${n % 50} Harbour Road`,
      country: "IE",
    },
    lines: range(1 + n % 9).map((line) => ({
      product: `Tea ${n + line}`,
      quantity: line + 1,
      price: 4.5 + line,
    })),
  };
  const body = JSON.stringify(server === "oRPC" ? { json: order } : order);
  return encoder.encode(
    `POST /test.Ship HTTP/1.1\r\nhost: localhost\r\naccept: ${accept}\r\nuser-agent: bench\r\n` +
      `content-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n${body}`,
  );
}

async function sendAll(connections, requests) {
  let next = 0;
  await Promise.all(connections.map(async (connection) => {
    const buffer = new Uint8Array(1024);
    while (next < requests.length) {
      const n = next++;
      await connection.write(requests[n]);
      let answer = "";
      while (!/\}(?:\r\n0\r\n\r\n)?$/.test(answer.slice(-8))) {
        const length = await connection.read(buffer);
        if (length === null) break;
        answer += decoder.decode(buffer.subarray(0, length));
      }
      if (!answer.includes(`{"id":"A-${n}","lines":`)) {
        throw new Error(`Cannot trust the figures: ${answer}`);
      }
    }
  }));
}

/** Starts the server of a case. `send` sends it all requests, and `cpu` asks for its time. */
export async function start(name) {
  const [server, accept = "*/*"] = CASES[name];
  const child = new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "-A",
      fromFileUrl(import.meta.resolve("./http_server.ts")),
      server,
      messages,
    ],
    cwd: import.meta.dirname,
    env: { NO_COLOR: "1", NODE_ENV: "production" },
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  child.unref();
  const [input, output] = [child.stdin.getWriter(), child.stdout.getReader()];
  const said = async () => {
    child.ref();
    const { value } = await output.read();
    child.unref();
    return Number(decoder.decode(value));
  };
  const address = { hostname: "127.0.0.1", port: await said() };
  const connections = await Promise.all(
    range(CONNECTIONS).map(() => Deno.connect(address)),
  );
  const requests = range(REQUESTS).map((n) => requestFor(server, accept, n));
  return {
    send: () => sendAll(connections, requests),
    cpu: () => input.write(encoder.encode("\n")).then(said),
  };
}
