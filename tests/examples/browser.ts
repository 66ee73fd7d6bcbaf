import { Child } from "../bus/remote/support/child.ts";
import { until } from "../bus/remote/support/fixture.ts";
import { chromiumFlags, findProgram } from "../support/programs.ts";
import { Folder } from "../support/project.ts";

export const CHROMIUM = findProgram("chromium");

/** Opens an address in a Chromium of its own, and drives it by the DevTools protocol. */
export async function openPage(url, flags = []) {
  await using stack = new AsyncDisposableStack();
  const profile = stack.use(new Folder());
  const browser = new Child(CHROMIUM.path, [
    ...chromiumFlags(profile),
    "--remote-debugging-port=0",
    ...flags,
    "about:blank",
  ]);
  stack.defer(() => browser.kill("SIGTERM"));
  const socket = new WebSocket((await browser.said(/ws:\/\/\S+/))[0]);
  stack.defer(() => socket.close());
  await until(() => socket.readyState === WebSocket.OPEN);

  /** Uncaught errors, and violations of the Content-Security-Policy. */
  const faults = [];
  const waiting = [];
  const heard = new Set();
  const session = {};
  socket.onmessage = ({ data }) => {
    const { id, method, params, result, error } = JSON.parse(data);
    heard.add(method);
    if (id !== undefined) waiting[id](error ? Promise.reject(error) : result);
    else if (
      method === "Runtime.exceptionThrown" ||
      method === "Log.entryAdded" && params.entry.source === "security"
    ) faults.push(params);
  };
  const send = (method, params = {}) =>
    new Promise((resolve) => {
      const id = waiting.push(resolve) - 1;
      socket.send(JSON.stringify({ id, method, params, ...session }));
    });
  const target = await send("Target.createTarget", { url: "about:blank" });
  Object.assign(
    session,
    await send("Target.attachToTarget", {
      ...target,
      flatten: true,
    }),
  );
  await Promise.all(
    ["Runtime", "Log", "Network"].map((domain) => send(`${domain}.enable`)),
  );
  await send("Page.navigate", { url });

  const resources = stack.move();
  return {
    faults,
    heard,
    send,
    async evaluate(expression) {
      const { result, exceptionDetails } = await send("Runtime.evaluate", {
        expression,
        returnByValue: true,
      });
      if (exceptionDetails) throw new Error(result.description);
      return result.value;
    },
    [Symbol.asyncDispose]: () => resources.disposeAsync(),
  };
}
