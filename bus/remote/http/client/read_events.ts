import { TAGGED_LINE } from "../protocol.ts";

/** A server-sent event. An item has no type. */
export interface ServerEvent {
  type?: string;
  data?: string;
  isTagged?: boolean;
}

/** Reads server-sent events. One that passes `maxLength` throws `tooLong()`. */
export async function* readEvents(
  read: () => Promise<Uint8Array | undefined>,
  maxLength: number,
  tooLong: () => Error,
): AsyncGenerator<ServerEvent> {
  const utf8 = new TextDecoder();
  let event: ServerEvent = {};
  let rest = "";
  for (let chunk; (chunk = await read());) {
    const lines = utf8.decode(chunk, { stream: true }).split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    for (const line of lines.map((line) => line.trimEnd())) {
      if (line === "") {
        if (event.data !== undefined) yield event;
        event = {};
      } else if (line === TAGGED_LINE) event.isTagged = true;
      else if (line.startsWith("event:")) event.type = line.slice(6).trim();
      else if (line.startsWith("data:")) {
        event.data = (event.data ?? "") + line.slice(5).trimStart();
        if (event.data.length > maxLength) throw tooLong();
      }
    }
    if (rest.length > maxLength + "data: ".length) throw tooLong();
  }
}
