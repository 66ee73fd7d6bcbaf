import { connect } from "@nats-io/transport-node";
import { findProgram } from "../../../support/programs.ts";
import { Child } from "./child.ts";

export const NATS = findProgram("nats-server");

/** A real server with JetStream, on a free port of the loopback address. */
export class NatsServer {
  #folder = Deno.makeTempDirSync({ prefix: "talaria_nats_" });
  #port = "-1";
  #child;
  #connections = [];

  static async start(config = "") {
    const server = new NatsServer();
    Deno.writeTextFileSync(`${server.#folder}/nats.conf`, `${config}\n`);
    await server.resume();
    return server;
  }

  /** Three servers, of which the first is the seed of the others' routes. */
  static async startCluster() {
    const servers = [];
    // JetStream wants a route even on the first, so its port is chosen beforehand.
    const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
    const seed = `127.0.0.1:${listener.addr.port}`;
    listener.close();
    for (const listen of [seed, "127.0.0.1:-1", "127.0.0.1:-1"]) {
      servers.push(
        await NatsServer.start(
          `server_name: n${servers.length}
          cluster { name: test, listen: "${listen}", routes: ["nats://${seed}"] }`,
        ),
      );
    }
    return servers;
  }

  /** What the server has written to its log. */
  get log() {
    return this.#child.lines;
  }

  get address() {
    return `127.0.0.1:${this.#port}`;
  }

  async connect(options = {}) {
    const connection = await connect({
      servers: this.address,
      reconnectTimeWait: 50,
      maxReconnectAttempts: -1,
      ...options,
    });
    this.#connections.push(connection);
    return connection;
  }

  stop(signal = "SIGKILL") {
    return this.#child.kill(signal);
  }

  async resume({ isWiped = false } = {}) {
    if (isWiped) {
      Deno.removeSync(`${this.#folder}/jetstream`, { recursive: true });
    }
    this.#child = new Child(NATS.path, [
      ...["-a", "127.0.0.1", "-p", this.#port, "-js", "-sd", this.#folder],
      ...["-c", `${this.#folder}/nats.conf`],
    ]);
    [, this.#port] = await this.#child.said(
      /client connections on 127\.0\.0\.1:(\d+)/,
    );
    await this.#child.said(/Server is ready/);
  }

  /** For a process that is ending, and can await nothing. */
  [Symbol.dispose]() {
    this.stop();
    Deno.removeSync(this.#folder, { recursive: true });
  }

  async [Symbol.asyncDispose]() {
    await Promise.all(this.#connections.map((each) => each.close()));
    await this.stop();
    Deno.removeSync(this.#folder, { recursive: true });
  }
}

/** A test that gets a server of its own. */
export function natsTest(name, run, config = undefined) {
  Deno.test(name, { ignore: NATS.ignore }, async () => {
    await using server = await NatsServer.start(config);
    await run(server);
  });
}

/**
 * For tests that mostly wait, as for a probe or an election. All steps run at
 * once, and `natsStep` adds one that gets a server of its own.
 */
export function sideBySide(name) {
  const steps = [];
  Deno.test(name, { ignore: NATS.ignore }, async (t) => {
    await Promise.all(steps.map((step) => t.step(step)));
  });
  const step = (name, fn) =>
    steps.push({
      name,
      fn,
      sanitizeOps: false,
      sanitizeResources: false,
      sanitizeExit: false,
    });
  const natsStep = (name, run, config = undefined) =>
    step(name, async () => {
      await using server = await NatsServer.start(config);
      await run(server);
    });
  return { step, natsStep };
}
