import type { MsgHdrs } from "@nats-io/nats-core";
import { utf8Of } from "./utf8.ts";

/**
 * Headers, from their lines as they are sent. The client needs only `encode`,
 * and importing its `headers()` would load a second copy of it beside the user's.
 */
export function headersOf(lines: string): MsgHdrs {
  const text = `NATS/1.0\r\n${lines}\r\n\r\n`;
  const header = { encode: () => utf8Of(text) };
  return header as unknown as MsgHdrs;
}
