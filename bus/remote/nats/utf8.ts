const SLAB_BYTES = 65_536;

let encoder: InstanceType<typeof TextEncoder> | undefined;
let slab = /* @__PURE__ */ new Uint8Array();
let used = 0;

/** Short texts share a buffer, since making one costs more than filling it. */
export function utf8Of(text: string): Uint8Array {
  encoder ??= new TextEncoder();
  const most = text.length * 3;
  if (most > SLAB_BYTES / 4) return encoder.encode(text);
  if (used + most > slab.length) [slab, used] = [new Uint8Array(SLAB_BYTES), 0];
  const { written } = encoder.encodeInto(text, slab.subarray(used));
  return slab.subarray(used, used += written);
}
