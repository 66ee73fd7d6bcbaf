import { assertEquals } from "@std/assert";
import { full, REPOSITORY, run, succeeded } from "../../support/project.ts";
import { generateMessages, urlOfMessages } from "./support/fixture.ts";

const messages = urlOfMessages(await generateMessages());

const SCRIPT = `
import { MessageBus } from "@talaria/kit";
import { bridgePort } from "@talaria/kit/remote";
import { Add, AddFactory } from "${messages}";
const worker = new Worker("${
  import.meta.resolve("./support/worker.ts")
}", { type: "module", name: "${messages}" });
const bus = new MessageBus();
const bridge = bridgePort(bus, worker, { send: [AddFactory] });
await bus.executeAsync(new Add(1, 2));
await bus.executeAsync(new Add(3, 4));
await bridge.close();
worker.terminate();
`;

full.test("with Deno's own telemetry, each command is one trace across a worker", async () => {
  const spans = [];
  await using collector = Deno.serve({
    hostname: "127.0.0.1",
    port: 0,
    onListen() {},
  }, async (request) => {
    const { resourceSpans = [] } = await request.json();
    spans.push(
      ...resourceSpans.flatMap(({ scopeSpans }) => scopeSpans).flatMap((
        { spans },
      ) => spans),
    );
    return Response.json({});
  });
  succeeded(
    await run(Deno.execPath(), ["run", "--allow-read", "-"], {
      cwd: REPOSITORY,
      stdin: SCRIPT,
      env: {
        OTEL_DENO: "true",
        OTEL_EXPORTER_OTLP_PROTOCOL: "http/json",
        OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${collector.addr.port}`,
      },
    }),
  );
  const childrenOf = (root) =>
    spans.filter(({ traceId, parentSpanId }) =>
      traceId === root.traceId && parentSpanId === root.spanId
    );
  assertEquals(
    spans.filter(({ parentSpanId }) => !parentSpanId).map((root) =>
      [root, ...childrenOf(root)].map(({ name }) => name)
    ),
    Array(2).fill(["send test.Add", "process test.Add"]),
  );
});
