import { classOf } from "../class_identity.ts";
import { combineErrors } from "../combine_errors.ts";
import { ASYNC_DISPOSE, DISPOSE } from "../registration.ts";

type Methods = Partial<Disposable & AsyncDisposable>;

export function isDisposable(service: unknown): service is object {
  return typeof syncOf(service) === "function" ||
    typeof asyncOf(service) === "function";
}

/** Refuses, so that a synchronous disposal does all or nothing. */
export function checkSync(services: readonly object[]): void {
  const asyncOnly = services.find((each) => typeof syncOf(each) !== "function");
  if (asyncOnly === undefined) return;
  throw new TypeError(
    `Cannot dispose ${classOf(asyncOnly).name} synchronously: it has ` +
      "only Symbol.asyncDispose, so use `await using` or disposeAsync()",
  );
}

/** Disposes services in the reverse order of their creation. */
export function disposeAll(services: object[]): void {
  const errors: unknown[] = [];
  for (const service of services.reverse()) {
    try {
      syncOf(service)!.call(service);
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw combineErrors(errors, "dispose the services");
}

/** As `disposeAll`, but it awaits each `Symbol.asyncDispose`. */
export async function disposeInTurn(services: object[]): Promise<void> {
  const errors: unknown[] = [];
  for (const service of services.reverse()) {
    try {
      const dispose = asyncOf(service);
      if (typeof dispose === "function") await dispose.call(service);
      else syncOf(service)!.call(service);
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw combineErrors(errors, "dispose the services");
}

// Where the engine lacks the symbols, a class that is written with
// `[Symbol.dispose]` has its method under another key than the stand-in.
const IS_NATIVE = /* @__PURE__ */ Object.hasOwn(Symbol, "asyncDispose");

function syncOf(service: unknown): (() => void) | undefined {
  const methods = service as Methods | undefined;
  return methods?.[DISPOSE] ??
    (IS_NATIVE ? undefined : methods?.[Symbol.dispose]);
}

function asyncOf(service: unknown): (() => PromiseLike<void>) | undefined {
  const methods = service as Methods | undefined;
  return methods?.[ASYNC_DISPOSE] ??
    (IS_NATIVE ? undefined : methods?.[Symbol.asyncDispose]);
}
