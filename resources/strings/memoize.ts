/** Computes a value on first use. */
export function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => value ??= compute();
}

/** Computes a value on first use of each key. The keys must be few. */
export function memoize<Key, T>(compute: (key: Key) => T): (key: Key) => T {
  const values = new Map<Key, T>();
  return (key) => {
    let value = values.get(key);
    if (value === undefined) values.set(key, value = compute(key));
    return value;
  };
}
