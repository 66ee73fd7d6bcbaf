/** Reads a body to its end. Past `maxBytes` it stops, and gives nothing. */
export async function readBytes(
  body: ReadableStream<Uint8Array> | null,
  maxBytes: number,
): Promise<Uint8Array | undefined> {
  const reader = body?.getReader();
  let bytes = new Uint8Array();
  let length = 0;
  while (reader) {
    const { done, value } = await reader.read();
    if (done) break;
    const needed = length + value.length;
    if (needed > maxBytes) return void reader.cancel().catch(() => {});
    if (needed > bytes.length) {
      // A list of chunks would cost many times the limit, where each is one byte.
      const before = bytes;
      bytes = new Uint8Array(Math.max(needed, 2 * length));
      bytes.set(before);
    }
    bytes.set(value, length);
    length = needed;
  }
  return bytes.subarray(0, length);
}
