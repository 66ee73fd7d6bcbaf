import { hasMethod } from "../checks.ts";
import { classOf } from "../class_identity.ts";
import { combineErrors } from "../combine_errors.ts";

/** Disposes services in the reverse order of their creation. */
export class Disposer {
  readonly #services: object[] = [];
  #isDisposed = false;
  #disposing: Promise<void> | undefined;

  get isDisposed(): boolean {
    return this.#isDisposed;
  }

  track(service: object): void {
    if (isSync(service) || isAsync(service)) this.#services.push(service);
  }

  dispose(): void {
    if (this.#isDisposed) return;
    const asyncOnly = this.#services.find((service) => !isSync(service));
    if (asyncOnly !== undefined) {
      throw new TypeError(
        `Cannot dispose ${classOf(asyncOnly).name} synchronously: it has ` +
          "only Symbol.asyncDispose, so use `await using` or disposeAsync()",
      );
    }
    const errors: unknown[] = [];
    for (const service of this.#takeAll()) {
      try {
        (service as Disposable)[Symbol.dispose]();
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw combineErrors(errors, "dispose the services");
  }

  disposeAsync(): Promise<void> {
    return this.#disposing ??= this.#disposeInTurn();
  }

  async #disposeInTurn(): Promise<void> {
    const errors: unknown[] = [];
    for (const service of this.#takeAll()) {
      try {
        if (isAsync(service)) await service[Symbol.asyncDispose]();
        else (service as Disposable)[Symbol.dispose]();
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw combineErrors(errors, "dispose the services");
  }

  #takeAll(): object[] {
    this.#isDisposed = true;
    return this.#services.splice(0).reverse();
  }
}

function isSync(service: object): boolean {
  return hasMethod(service, Symbol.dispose);
}

function isAsync(service: object): service is AsyncDisposable {
  return hasMethod(service, Symbol.asyncDispose);
}
