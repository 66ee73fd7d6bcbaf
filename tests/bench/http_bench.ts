// One command over loopback: httpHandler against a handler that validates by
// hand, and against tRPC and oRPC with compiled zod. Each server is a process
// of its own. The client writes prepared bytes to open connections, since
// `fetch` would be slower than the servers, and hide their differences. Every
// case sends 2,000 requests.

import { fromFileUrl, toFileUrl } from "@std/path";
import { shipProject } from "./http_project.ts";

const REQUESTS = 2000;
const CONNECTIONS = 40;
const SERVERS = ["bare Deno.serve", "httpHandler", "tRPC", "oRPC"];

const messages = toFileUrl((await shipProject()).path("mod.ts")).href;
const range = (length) => Array.from({ length }, (_, index) => index);
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

function requestFor(server, n) {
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
    "POST /test.Ship HTTP/1.1\r\nhost: localhost\r\naccept: */*\r\nuser-agent: bench\r\n" +
      `content-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n${body}`,
  );
}

async function start(server) {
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
  const { value } = await child.stdout.getReader().read();
  const address = {
    hostname: "127.0.0.1",
    port: Number(decoder.decode(value)),
  };
  const connections = await Promise.all(
    range(CONNECTIONS).map(() => Deno.connect(address)),
  );
  return { child, connections };
}

for (const server of SERVERS) {
  const running = await start(server);
  const requests = range(REQUESTS).map((n) => requestFor(server, n));
  const group = `${REQUESTS} requests on ${CONNECTIONS} connections`;
  const options = { group, baseline: server === SERVERS[0], warmup: 5, n: 40 };
  Deno.bench(server, options, async () => {
    let next = 0;
    await Promise.all(running.connections.map(async (connection) => {
      const buffer = new Uint8Array(1024);
      while (next < REQUESTS) {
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
  });
}
