import { unexpected } from "../checks.ts";

/**
 * Stands for a service that has no class at run time, such as an interface.
 *
 * @example
 * ```ts
 * import { Services, ServiceToken } from "@talaria/kit";
 * import { assertEquals } from "@std/assert";
 *
 * const Port = new ServiceToken<number>("Port");
 * assertEquals(new Services().value(Port, 8000).get(Port), 8000);
 * ```
 */
export class ServiceToken<T> {
  /** Names the service in errors. Two tokens with one name are distinct. */
  readonly name: string;
  /** Carries the service's type. It has no value at run time. */
  declare protected readonly "~service": T;

  /** Makes a token that equals no other. */
  constructor(name: string) {
    this.name = name;
  }
}

/** What a service is registered and asked for by: a class, or a token. */
export type ServiceKey<T = unknown> =
  | (abstract new (...args: never[]) => T)
  | ServiceToken<T>;

export function checkKey(key: unknown, action: string): void {
  if (typeof key === "function" || key instanceof ServiceToken) return;
  throw unexpected(key, action, "a class or a ServiceToken");
}
