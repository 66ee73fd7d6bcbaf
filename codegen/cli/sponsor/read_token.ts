import { decodeText } from "../../base/source_text.ts";
import { SponsorError } from "../../sponsor/sponsor_error.ts";

const MAX_BYTES = 4096;

/** Reads an access token from standard input. No error quotes it. */
export async function readToken(): Promise<string> {
  const bytes: number[] = [];
  for await (const chunk of Deno.stdin.readable) {
    if (bytes.length + chunk.length > MAX_BYTES) {
      throw unusable(`it is past the limit of ${MAX_BYTES} bytes`);
    }
    bytes.push(...chunk);
  }
  const token = decodeText("<stdin>", Uint8Array.from(bytes)).text.trim();
  if (token === "") throw unusable("it is empty");
  if (!/^[!-~]+$/.test(token)) throw unusable("it holds more than a token");
  return token;
}

function unusable(cause: string): SponsorError {
  return new SponsorError({
    code: "sponsor-token-invalid",
    message: `Cannot read a token from standard input: ${cause}`,
    hint: "Pipe in the token alone, and check that its variable is set.",
  });
}
