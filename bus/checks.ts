/** Says what a value is, without showing its content. */
export function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  // It tells of a forgotten `await`.
  if (value instanceof Promise) return "a promise";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

export function unexpected(
  value: unknown,
  action: string,
  expected: string,
): TypeError {
  return new TypeError(
    `Cannot ${action}: expected ${expected}, got ${describe(value)}`,
  );
}

export function checkClass(value: unknown, action: string): void {
  if (typeof value === "function" && value.prototype) return;
  throw unexpected(value, action, "a class");
}

export function checkFunction(value: unknown, action: string): void {
  if (typeof value === "function") return;
  throw unexpected(value, action, "a function");
}

export function checkSignal(value: unknown, action: string): void {
  if (value === undefined || hasMethod(value, "throwIfAborted")) return;
  throw unexpected(value, action, "an AbortSignal");
}

export function hasMethod(value: unknown, name: PropertyKey): boolean {
  return typeof (value as Record<PropertyKey, unknown>)?.[name] === "function";
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown>)?.then === "function";
}
