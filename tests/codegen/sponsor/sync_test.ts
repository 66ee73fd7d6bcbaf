import {
  assert,
  assertEquals,
  assertMatch,
  assertStringIncludes,
} from "@std/assert";
import { walkSync } from "@std/fs";
import {
  checkSponsor,
  createGitHubPlatform,
  createSponsorIssuer,
} from "@talaria/kit/sponsor";
import { Folder, full, run, succeeded } from "../../support/project.ts";
import { AUTHOR_TOKEN, startGitHub, USER_TOKEN } from "./github_stand_in.ts";
import {
  authorManifest,
  CLIENT_ID,
  gen,
  GEN_SPONSOR,
  inDays,
  KEY,
  livingIn,
  modeOf,
  OTHER_KEY,
  PAGE,
  serve,
  sponsorManifest,
  STORED,
} from "./support.ts";

/** A home folder, the stand-in for GitHub, and the real issuer below `/issuer`. */
async function startWorld() {
  const [home, github] = [new Folder(), startGitHub()];
  const server = serve((request) => {
    world.asked.push([
      new URL(request.url).pathname,
      request.headers.get("authorization"),
      request.headers.get("accept"),
    ]);
    return world.answer(request);
  });
  const iss = `${server.url}/issuer`;
  const addresses = ["--github-url", github.url, "--api-url", github.url];
  const world = {
    home,
    github,
    iss,
    addresses,
    asked: [],
    async publish(authorManifest, privateKey = KEY.privateJwk) {
      github.published.acme = authorManifest;
      const platform = createGitHubPlatform({
        token: AUTHOR_TOKEN,
        apiUrl: github.url,
      });
      world.answer = await createSponsorIssuer({
        authorManifest,
        privateKey,
        platform,
      });
    },
    async sync(...args) {
      const result = await gen(home, "sync", ...args, ...addresses);
      assert(!result.output.includes(USER_TOKEN), result.output);
      return result;
    },
    async [Symbol.asyncDispose]() {
      await server[Symbol.asyncDispose]();
      await github[Symbol.asyncDispose]();
      home[Symbol.dispose]();
    },
  };
  await world.publish(await authorManifest({ iss }));
  return world;
}

function assertFailed({ code, stderr }, diagnostic, cause = "") {
  assertEquals(code, 1, stderr);
  assertStringIncludes(stderr, `error ${diagnostic}: `);
  assertStringIncludes(stderr, cause);
}

Deno.test("an old file in another letter case does not hide a synced one", async () => {
  await using world = await startWorld();
  const { home, iss } = world;
  const aud = "https://github.com/sponsors/Acme";
  await world.publish(await authorManifest({ iss, aud }));
  home.write({ [STORED]: await sponsorManifest({ iss, exp: inDays(-40) }) });
  succeeded(await world.sync("acme", "--consent"));
  assertStringIncludes(
    succeeded(await gen(home, "status", "acme")).stdout,
    "valid until",
  );
  assertStringIncludes(
    succeeded(await world.sync("acme")).stdout,
    "has not expired",
  );
});

Deno.test("the round trip: init, serve, sync, check, status and remove", async () => {
  await using world = await startWorld();
  using author = new Folder();
  const { home, github } = world;
  succeeded(
    await gen(
      author,
      "init",
      "--issuer",
      world.iss,
      "--audience",
      PAGE,
      "--client-id",
      CLIENT_ID,
    ),
  );
  const manifest = author.read("sponsorlink.jwt");
  await world.publish(manifest, author.read("acme.key.jwk"));
  github.grant = { interval: 0.2 };
  github.polls = [{ error: "authorization_pending" }];

  const { stdout } = succeeded(await world.sync("ACME", "--consent"));
  assertStringIncludes(
    stdout,
    `Your access token will go to ${new URL(world.iss).origin}.`,
  );
  assertStringIncludes(
    stdout,
    `Open ${github.url}/login/device and enter the code TEST-CODE`,
  );
  assertEquals(
    new URLSearchParams(github.requests[1].body).get("scope"),
    "read:user user:email read:org",
  );
  assertEquals(world.asked, [[
    "/issuer/me",
    `Bearer ${USER_TOKEN}`,
    "application/jwt",
  ]]);
  assert(github.requests[3].time - github.requests[2].time > 190);
  assertEquals(modeOf(home.path(STORED)), 0o600);
  const files = () => [...walkSync(home.root, { includeDirs: false })];
  for (const { path } of files()) {
    assert(!Deno.readTextFileSync(path).includes(USER_TOKEN), path);
  }

  const check = () =>
    checkSponsor(manifest, { home: home.root, email: "alice@example.com" });
  const { status, roles } = await check();
  assertEquals([status, roles], ["valid", ["user"]]);
  assertMatch(
    succeeded(await gen(home, "status", "Acme")).stdout,
    /^Acme: valid until \d{4}-\d\d-01, for alice \(user\)\n$/,
  );

  assertStringIncludes(
    succeeded(await gen(home, "remove", "Acme")).stdout,
    "Removed",
  );
  assertEquals([(await check()).status, files()], ["unknown", []]);
  assertStringIncludes(
    succeeded(await gen(home, "remove", "acme")).stdout,
    "Nothing is stored",
  );
});

Deno.test("nothing is sent before consent, which is asked once for each account", async () => {
  await using world = await startWorld();
  const refused = await world.sync("acme");
  assertFailed(refused, "sponsor-consent-missing", "--consent");
  assertMatch(
    refused.stdout,
    /access token to the issuer.*acme runs[^]*email\saddresses, organizations/,
  );
  assertEquals([world.github.requests, world.home.has(".sponsorlink")], [
    [],
    false,
  ]);

  succeeded(await world.sync("acme", "--consent"));
  assert(
    !succeeded(await world.sync("acme", "--force")).stdout.includes("can read"),
  );
  assertFailed(await world.sync("globex"), "sponsor-consent-missing");
});

Deno.test({
  name: "in a terminal, consent is a question",
  // util-linux's `script` supplies the terminal.
  ignore: Deno.build.os !== "linux",
  async fn() {
    await using world = await startWorld();
    const line = [
      Deno.execPath(),
      ...GEN_SPONSOR,
      "sync",
      "acme",
      ...world.addresses,
    ]
      .map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(" ");
    async function answer(text) {
      const child = new Deno.Command("script", {
        args: ["-qec", line, "/dev/null"],
        env: livingIn(world.home),
        stdin: "piped",
        stdout: "piped",
      }).spawn();
      const keyboard = child.stdin.getWriter();
      let [screen, hasAnswered] = ["", false];
      for await (
        const part of child.stdout.pipeThrough(new TextDecoderStream())
      ) {
        screen += part;
        if (hasAnswered || !screen.includes("Share this with acme? [y/N]")) {
          continue;
        }
        hasAnswered = true;
        await keyboard.write(new TextEncoder().encode(text));
      }
      await keyboard.close();
      return [hasAnswered, (await child.status).code, world.home.has(STORED)];
    }
    assertEquals(await answer("n\n"), [true, 1, false]);
    assertEquals(await answer("y\n"), [true, 0, true]);
  },
});

Deno.test("an unexpired manifest skips the sync unless forced", async () => {
  await using world = await startWorld();
  const { home, github, asked, iss } = world;
  const fromAnotherTool = await sponsorManifest({ iss });
  home.write({ [STORED]: `\ufeff${fromAnotherTool}` });
  assertStringIncludes(
    succeeded(await world.sync("acme", "--consent")).stdout,
    "has not expired",
  );
  assertStringIncludes(
    succeeded(await world.sync("acme")).stdout,
    "has not expired",
  );
  assertEquals([github.requests.length, asked.length], [1, 0]);

  succeeded(await world.sync("acme", "--force"));
  assertEquals(asked.length, 1);
  assert(home.read(STORED) !== fromAnotherTool);
});

Deno.test("an expired or invalid manifest is replaced, with mode 0600", async () => {
  await using world = await startWorld();
  const { home, github, iss } = world;
  for (
    const old of [
      await sponsorManifest({ iss, exp: inDays(-1) }),
      await sponsorManifest({ iss }, OTHER_KEY),
    ]
  ) {
    home.write({ [STORED]: old });
    if (Deno.build.os !== "windows") Deno.chmodSync(home.path(STORED), 0o644);
    succeeded(await world.sync("acme", "--consent"));
    assertEquals(
      (await checkSponsor(github.published.acme, { home: home.root })).status,
      "valid",
    );
    assertEquals(modeOf(home.path(STORED)), 0o600);
  }
});

Deno.test("every failure keeps the old file", async (test) => {
  const answering = (create) => (world) =>
    world.answer = async () => await create(world);
  const issuing = (claims, key) =>
    answering(async ({ iss }) =>
      new Response(await sponsorManifest({ iss, ...claims }, key))
    );
  const publishing = (claims) => async ({ github, iss }) =>
    github.published.acme = await authorManifest({ iss, ...claims });
  const cases = [
    [
      "sponsor-author-missing",
      "acme/.github",
      ({ github }) => github.published = {},
    ],
    [
      "sponsor-reply-unexpected",
      "403",
      ({ github }) =>
        github.intercept = () => new Response("", { status: 403 }),
    ],
    [
      "sponsor-reply-unexpected",
      "403, as the rate limit is used up",
      ({ github }) =>
        github.intercept = () =>
          new Response("", {
            status: 403,
            headers: { "x-ratelimit-remaining": "0" },
          }),
    ],
    [
      "sponsor-author-invalid",
      "for globex, not acme",
      publishing({ aud: "https://github.com/sponsors/globex" }),
    ],
    [
      "sponsor-author-invalid",
      "client_id",
      publishing({ client_id: undefined }),
    ],
    [
      "sponsor-sign-in-denied",
      "denied",
      ({ github }) => github.polls = [{ error: "access_denied" }],
    ],
    [
      "sponsor-not-sponsoring",
      `Sponsor at ${PAGE}`,
      ({ github }) => github.sponsors = [],
    ],
    [
      "sponsor-not-signed-in",
      "not signed in",
      ({ github }) => github.polls = [{ access_token: "revoked" }],
    ],
    [
      "sponsor-reply-unexpected",
      "500",
      answering(() => new Response(USER_TOKEN, { status: 500 })),
    ],
    [
      "sponsor-reply-unexpected",
      "1 MiB",
      answering(() => new Response("a".repeat(1_100_000))),
    ],
    [
      "sponsor-reply-unexpected",
      "redirects more",
      answering(({ iss }) => Response.redirect(`${iss}/me`)),
    ],
    ["sponsor-manifest-invalid", "not signed", issuing({}, OTHER_KEY)],
    ["sponsor-manifest-invalid", "expired", issuing({ exp: inDays(-1) })],
    [
      "sponsor-unreachable",
      "Cannot reach",
      ({ github }) =>
        github.polls = [{ access_token: `${USER_TOKEN}\nbroken` }],
    ],
  ];
  for (const [diagnostic, cause, arrange] of cases) {
    await test.step(`${diagnostic}: ${cause}`, async () => {
      await using world = await startWorld();
      world.home.write({ [STORED]: "old" });
      await arrange(world);
      assertFailed(await world.sync("acme", "--consent"), diagnostic, cause);
      assertEquals(world.home.read(STORED), "old");
    });
  }
});

Deno.test("the token follows a redirect within the origin, and none out of it", async () => {
  await using world = await startWorld();
  let strayed = 0;
  await using elsewhere = serve(() => new Response(String(++strayed)));
  const issuer = world.answer;
  world.answer = () => Response.redirect(`${elsewhere.url}/me`, 307);
  assertFailed(
    await world.sync("acme", "--consent"),
    "sponsor-redirect-refused",
  );
  assertEquals(strayed, 0);

  world.answer = (request) =>
    request.url.includes("/issuer/")
      ? new Response(null, { status: 302, headers: { location: "/me" } })
      : issuer(request);
  succeeded(await world.sync("acme"));
  assertEquals(world.asked.at(-1).slice(0, 2), ["/me", `Bearer ${USER_TOKEN}`]);
});

// The process has no permission for that host, so not even a fault could reach it.
Deno.test("an issuer on plain http is refused before signing in, and --issuer-url replaces it", async () => {
  await using world = await startWorld();
  await world.publish(
    await authorManifest({ iss: "http://issuer.invalid/issuer" }),
  );
  assertFailed(
    await world.sync("acme", "--consent"),
    "sponsor-address-insecure",
  );
  assertEquals(world.github.requests.length, 1);
  succeeded(await world.sync("acme", "--issuer-url", world.iss));
});

full.test("status tells each kind of manifest, and fails only for a named account", async () => {
  using home = new Folder();
  using user = new Folder();
  const status = (...args) => gen(user, "status", "--home", home.root, ...args);
  assertEquals(succeeded(await status()).stdout, "No manifest is stored.\n");
  const author = await authorManifest();
  const tokens = {
    a: await sponsorManifest({ exp: inDays(-1) }),
    b: await sponsorManifest({ exp: 0, roles: ["org", "team"] }),
    c: await sponsorManifest({}, OTHER_KEY),
  };
  for (const [name, token] of Object.entries(tokens)) {
    home.write({
      [`.sponsorlink/github/${name}.jwt`]: token,
      [`.sponsorlink/github/.talaria/${name}.author`]: author,
    });
  }
  home.write({ ".sponsorlink/github/d.jwt": tokens.b });
  assertEquals(
    succeeded(await status()).stdout.replace(/2\d{3}-\d\d-\d\d/, "DAY").split(
      "\n",
    ),
    [
      "a: in grace, expired on DAY, for alice (user)",
      "b: expired on 1970-01-01, for alice (team, org)",
      "c: invalid, it is not signed with the author's key and RS256",
      "d: unverified until a sync; it says: expired on 1970-01-01, for alice (team, org)",
      "",
    ],
  );
  const named = await Promise.all([..."abcde"].map((name) => status(name)));
  assertEquals(named.map(({ code }) => code), [0, 1, 1, 1, 1]);
  assertEquals(named[4].stdout, "e: unknown, no manifest is stored\n");

  const env = { ...livingIn(user), HOME: "", USERPROFILE: "" };
  assertFailed(
    await run(Deno.execPath(), [...GEN_SPONSOR, "status"], {
      cwd: user.root,
      env,
    }),
    "sponsor-home-unknown",
  );
});

full.test("a token on standard input takes the place of signing in", async () => {
  await using world = await startWorld();
  const { home, github, iss, addresses } = world;
  await world.publish(await authorManifest({ iss, client_id: undefined }));
  const sync = (stdin) =>
    home.deno(
      [
        ...GEN_SPONSOR,
        "sync",
        "acme",
        "--with-token",
        "--consent",
        ...addresses,
      ],
      { env: livingIn(home), stdin },
    );
  assertFailed(await sync("\n"), "sponsor-token-invalid", "empty");
  const twoWords = await sync(`token ${USER_TOKEN}`);
  assertFailed(twoWords, "sponsor-token-invalid", "more than a token");
  assertEquals(github.requests, []);

  const { output } = succeeded(await sync(`\ufeff${USER_TOKEN}\r\n`));
  assertStringIncludes(output, "all that the token allows");
  assertMatch(output, /valid until .*, for alice \(user\)/);
  assert(!(output + twoWords.output).includes(USER_TOKEN));
  assert(!github.requests.some(({ url }) => url.pathname.includes("login")));
});
