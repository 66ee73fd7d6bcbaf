// On a BroadcastChannel, a frame ends with who sent it and whom it is for. A
// reader that knows nothing of this passes over the two fields.

const ADDRESSES = /,"from":"(\w+)"(?:,"to":"(\w+)")?\}$/;
const LONGEST_ADDRESSES = 80;

export interface Envelope {
  /** The frame without its addresses. */
  readonly text: unknown;
  readonly from: string;
  /** Nobody, for a frame to all. */
  readonly to: string | undefined;
}

export function seal(
  frame: string,
  from: string,
  to: string | undefined,
): string {
  return `${frame.slice(0, -1)},"from":"${from}"${to ? `,"to":"${to}"` : ""}}`;
}

export function openEnvelope(data: unknown): Envelope {
  const match = typeof data === "string" &&
    ADDRESSES.exec(data.slice(-LONGEST_ADDRESSES));
  if (!match) return { text: data, from: "unnamed", to: undefined };
  const text = `${data.slice(0, -match[0].length)}}`;
  return { text, from: match[1]!, to: match[2] };
}
