// The time that each server of http_load.ts takes for the same requests.

import { CASES, CONNECTIONS, REQUESTS, start } from "./http_load.ts";

const group = `${REQUESTS} requests on ${CONNECTIONS} connections`;
for (const [index, name] of Object.keys(CASES).entries()) {
  const { send } = await start(name);
  const options = { group, baseline: index === 0, warmup: 10, n: 30 };
  // Deno awaits only a function that is declared async.
  Deno.bench(name, options, async () => await send());
}
