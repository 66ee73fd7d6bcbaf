// Prints the CPU time that each server of http_load.ts takes for a request. The
// servers take turns, so other work on the machine weighs on them alike.
//
//   deno run -A --config tests/bench/deno.json tests/bench/http_cpu.ts

import { CASES, REQUESTS, start } from "./http_load.ts";

const WARM_UP = 15;
const ROUNDS = 40;

const servers = [];
for (const name in CASES) {
  servers.push({ name, times: [], ...await start(name) });
}
for (let round = -WARM_UP; round < ROUNDS; round++) {
  for (const { send, cpu, times } of servers) {
    const before = await cpu();
    await send();
    if (round >= 0) times.push((await cpu() - before) / REQUESTS);
  }
}

const median = (values) => values.toSorted((a, b) => a - b)[ROUNDS >> 1];
console.table(Object.fromEntries(servers.map(({ name, times }) => [name, {
  "µs a request": Number(median(times).toFixed(1)),
  "% of the first's rate": Math.round(
    100 * median(times.map((time, round) => servers[0].times[round] / time)),
  ),
}])));
