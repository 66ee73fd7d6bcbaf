// The pace of the polls is tested below the command line, with a clock that does not wait.

import { assertEquals } from "@std/assert";
import { signIn } from "../../../codegen/sponsor/sync/device_flow.ts";
import { startGitHub, USER_TOKEN } from "./github_stand_in.ts";
import { CLIENT_ID } from "./support.ts";

const PENDING = { error: "authorization_pending" };

/** Gives the token or the error's code, and the seconds waited before each poll. */
async function signInTo(world, clientId = CLIENT_ID) {
  await using github = startGitHub(world);
  const waits = [];
  const outcome = await signIn({
    github: new URL(github.url),
    clientId,
    show() {},
    wait: (seconds) => Promise.resolve(void waits.push(seconds)),
  }).catch(({ code }) => code);
  assertEquals(github.requests.length, waits.length + 1);
  return [outcome, waits];
}

Deno.test("polls keep the interval, and slow_down lengthens it for good", async () => {
  const polls = [PENDING, { error: "slow_down" }, PENDING, {
    error: "slow_down",
    interval: 30,
  }];
  assertEquals(await signInTo({ grant: { interval: 7 }, polls }), [USER_TOKEN, [
    7,
    7,
    12,
    12,
    30,
  ]]);
  assertEquals(await signInTo({ grant: { interval: undefined } }), [
    USER_TOKEN,
    [5],
  ]);
});

Deno.test("polling ends with the life of the code", async () => {
  const world = {
    grant: { interval: 5, expires_in: 12 },
    polls: Array(9).fill(PENDING),
  };
  assertEquals(await signInTo(world), ["sponsor-sign-in-expired", [5, 5]]);
});

Deno.test("a refusal ends the polling at once", async () => {
  for (
    const [error, code] of [
      ["expired_token", "sponsor-sign-in-expired"],
      ["token_expired", "sponsor-sign-in-expired"],
      ["access_denied", "sponsor-sign-in-denied"],
      ["device_flow_disabled", "sponsor-sign-in-failed"],
      [undefined, "sponsor-reply-unexpected"],
    ]
  ) {
    assertEquals(
      await signInTo({ grant: { interval: 1 }, polls: [PENDING, { error }] }),
      [code, [1, 1]],
    );
  }
  assertEquals(await signInTo({}, "unknown-app"), [
    "sponsor-sign-in-failed",
    [],
  ]);
  assertEquals(
    await signInTo({
      intercept: () => new Response("<html>", { status: 503 }),
    }),
    ["sponsor-reply-unexpected", []],
  );
});

Deno.test("polling rides out a failing server until the code expires", async () => {
  const failing = (...replies) => ({
    grant: { interval: 5, expires_in: 20 },
    intercept: ({ url }) =>
      url.pathname.endsWith("/access_token") ? replies.shift() : undefined,
  });
  const page = () => new Response("<html>", { status: 502 });
  const json = Response.json({ error: "server_error" }, { status: 500 });
  const cutOff = new Response(
    new ReadableStream({ pull: (stream) => stream.close() }),
    { headers: { "content-encoding": "gzip", "content-length": "9" } },
  );
  assertEquals(await signInTo(failing(page(), json, cutOff)), [
    USER_TOKEN,
    [5, 5, 5, 5],
  ]);
  assertEquals(await signInTo(failing(page(), page(), page(), page())), [
    "sponsor-sign-in-expired",
    [5, 5, 5, 5],
  ]);
});
