// A transport calls back in the async context of whoever opened it. Without
// this, a message would see that request's `AsyncLocalStorage` values.

interface Resource {
  runInAsyncScope<T>(run: () => T): T;
}

interface Runtime {
  process?: {
    versions?: { deno?: string };
    getBuiltinModule?(
      id: string,
    ): { AsyncResource: new (type: string) => Resource } | undefined;
  };
}

/**
 * Runs in the context that this module was loaded in, as no runtime can make
 * an empty one. A browser has no async context, and just calls.
 */
export const inCleanContext: <T>(run: () => T) => T = /* @__PURE__ */ prepare();

function prepare(): <T>(run: () => T) => T {
  const { process } = globalThis as Runtime;
  const hooks = process?.getBuiltinModule?.("node:async_hooks");
  if (hooks === undefined) return (run) => run();
  const capture = () => new hooks.AsyncResource("talaria");
  const clean = capture();
  if (process?.versions?.deno === undefined) {
    // On Node, `enterWith` changes the resource, so each message needs its own.
    return (run) => clean.runInAsyncScope(capture).runInAsyncScope(run);
  }
  return (run) => clean.runInAsyncScope(run);
}
