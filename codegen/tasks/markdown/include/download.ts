import { describeSize } from "../../../base/limits.ts";

/** What a download may take. */
export interface DownloadLimits {
  /** In seconds, for the whole download. */
  readonly timeout: number;
  /** In bytes, once decompressed. */
  readonly maxSize: number;
}

/** Downloads a text file. The message of what it throws is the cause, for users. */
export async function download(
  url: string,
  { timeout, maxSize }: DownloadLimits,
): Promise<Uint8Array> {
  const controller = new AbortController();
  const timer = setTimeout(
    () => controller.abort(new Error(`it took more than ${timeout} s`)),
    timeout * 1000,
  );
  try {
    const response = await fetch(url, { signal: controller.signal });
    const refusal = refusalOf(response);
    if (refusal) {
      await response.body?.cancel();
      throw new Error(refusal);
    }
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    let size = 0;
    for await (const chunk of response.body ?? []) {
      size += chunk.length;
      if (size > maxSize) {
        throw new Error(`it is past the limit of ${describeSize(maxSize)}`);
      }
      chunks.push(chunk);
    }
    return await new Blob(chunks).bytes();
  } finally {
    clearTimeout(timer);
  }
}

function refusalOf({ ok, status, headers }: Response): string | undefined {
  if (!ok) return `the server answered with status ${status}`;
  // Such as a login page, or a forge's page that shows the file.
  if (/^text\/html\b/i.test(headers.get("content-type") ?? "")) {
    return "it is a web page, not a raw file";
  }
}
