interface EventEmitting {
  addEventListener(type: string, listener: (event: unknown) => void): void;
  removeEventListener(type: string, listener: (event: unknown) => void): void;
}

/** Adds listeners by type, until the returned function is called. */
export function listen(
  target: EventEmitting,
  listeners: Record<string, (event: unknown) => void>,
): () => void {
  const entries = Object.entries(listeners);
  for (const [type, listener] of entries) {
    target.addEventListener(type, listener);
  }
  return () => {
    for (const [type, listener] of entries) {
      target.removeEventListener(type, listener);
    }
  };
}
