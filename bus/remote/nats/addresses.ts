// A call is named by the reply subject that its caller chose. Between accounts
// the server replaces that subject, anew for each message, so the name also
// goes in a header. The address of such a caller is `<name> <reply subject>`.

import type { Msg, MsgHdrs } from "@nats-io/nats-core";
import type { Address } from "../transport.ts";
import { headersOf } from "./headers.ts";

const HEADER = "Talaria-Call";
/** An answer names the reply subject twice, and a server drops a client for a line of 4,096. */
const MAX_LENGTH = 1024;
const BRIDGE_REPLY = /\.[0-9a-f]{24}\.c\.\d+$/;
/** Ends the subject of a handler that its caller cannot publish to. */
const FAR = ".~";

export function callHeaderOf(name: string): MsgHdrs {
  return headersOf(`${HEADER}: ${name}`);
}

/** Whether a bridge chose this reply subject, and the server left it alone. */
export function isOfBridge(address: Address): boolean {
  return BRIDGE_REPLY.test(address);
}

export function addressOf(message: Msg): Address | undefined {
  const { reply = "" } = message;
  if (reply.length > MAX_LENGTH) return undefined;
  const name = isOfBridge(reply) ? "" : message.headers?.get(HEADER) ?? "";
  const isNamed = name.length <= MAX_LENGTH && /^[^\s*>]+$/.test(name);
  return isNamed ? `${name} ${reply}` : reply || undefined;
}

export function nameIn(address: Address): string {
  const gap = address.indexOf(" ");
  return gap < 0 ? address : address.slice(0, gap);
}

export function replyIn(address: Address): string {
  return address.slice(address.indexOf(" ") + 1);
}

/** What follows `<inbox>.h.` in the subject of the handler that serves a caller. */
export function handlerEndOf(caller: Address): string {
  return isFar(caller) ? nameIn(caller) + FAR : caller;
}

export function nameInHandlerEnd(end: string): string {
  return end.endsWith(FAR) ? end.slice(0, -FAR.length) : end;
}

/** Whether a caller is in another account. */
export function isFar(caller: Address): boolean {
  return caller.includes(" ");
}

/** A caller may be allowed one answer, so probes go to an id that no call has. */
export function probeSubjectOf(caller: Address): string {
  return caller.replace(/\d+$/, "0");
}
