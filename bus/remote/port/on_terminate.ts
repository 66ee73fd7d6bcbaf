/**
 * Calls `listener` at a worker's `terminate`, until the returned function
 * is called. A worker that is still loading holds no lock, and fires no event.
 */
export function onTerminate(worker: object, listener: () => void): () => void {
  const { terminate } = worker as { terminate(): unknown };
  const before = Object.getOwnPropertyDescriptor(worker, "terminate");
  function wrapper(): unknown {
    listener();
    return terminate.call(worker);
  }
  Reflect.defineProperty(worker, "terminate", {
    value: wrapper,
    configurable: true,
    writable: true,
  });
  return () => {
    if (Reflect.get(worker, "terminate") !== wrapper) return;
    if (before) Reflect.defineProperty(worker, "terminate", before);
    else Reflect.deleteProperty(worker, "terminate");
  };
}
