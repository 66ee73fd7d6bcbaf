import { validate } from "@octokit/graphql-schema";
import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import { createGitHubPlatform } from "@talaria/kit/sponsor";
import { AUTHOR_TOKEN, startGitHub, USER_TOKEN } from "./github_stand_in.ts";

async function identify(
  world,
  { accessToken = USER_TOKEN, account = "Acme", ...options } = {},
) {
  await using github = startGitHub({ sponsors: [], ...world });
  const platform = createGitHubPlatform({
    token: AUTHOR_TOKEN,
    apiUrl: github.url,
    ...options,
  });
  return await platform.identify(accessToken, account);
}

function repository(login, fields) {
  return {
    owner: { login },
    isArchived: false,
    stargazerCount: 50,
    licenseInfo: { key: "mit" },
    ...fields,
  };
}

function many(create) {
  return Array.from({ length: 230 }, (_, index) => create(`other${index}`));
}

Deno.test("each role comes from its own fact", async () => {
  for (
    const [world, roles] of [
      [{}, []],
      [{ login: "ACME" }, ["team"]],
      [{ organizations: ["acme"] }, ["team"]],
      [{ sponsors: [{ login: "Alice" }] }, ["user"]],
      [{ sponsors: [{ login: null }, { login: "alice", isPrivate: true }] }, [
        "user",
      ]],
      [
        { sponsors: [{ login: "alice", hasEnded: true }, { login: "bob" }] },
        [],
      ],
      [{ sponsors: [{ login: "globex" }], organizations: [null, "Globex"] }, [
        "org",
      ]],
      [{ sponsors: [{ login: "globex" }], organizations: ["initech"] }, []],
      [{ repositories: [repository("acme")] }, ["contrib"]],
      [{ repositories: [repository("other")] }, []],
    ]
  ) assertEquals((await identify(world)).roles, roles, JSON.stringify(world));
});

Deno.test("oss needs another live, licensed repository with enough stars", async () => {
  for (
    const [found, roles] of [
      [repository("other"), ["oss"]],
      [repository("other", { stargazerCount: 49 }), []],
      [repository("other", { isArchived: true }), []],
      [repository("other", { licenseInfo: null }), []],
      [repository("acme"), ["contrib"]],
    ]
  ) {
    assertEquals(
      (await identify({ repositories: [found] }, { ossMinStars: 50 })).roles,
      roles,
    );
  }
});

Deno.test("every list is read to its last page, and only verified emails count", async () => {
  const user = await identify({
    sponsors: [
      ...many((login) => ({ login: `${login}s` })),
      { login: "alice" },
      { login: "globex" },
    ],
    organizations: [...many(String), "globex"],
    repositories: [...many(repository), repository("acme")],
    emails: [
      ...many((name) => ({ email: `${name}@example.com`, verified: false })),
      { email: "last@example.com", verified: true },
    ],
  });
  assertEquals(user, {
    login: "alice",
    emails: ["last@example.com"],
    roles: ["user", "contrib", "org"],
  });
});

Deno.test("a refused user is not signed in, but a refused author is a failure", async () => {
  assertEquals(await identify({}, { accessToken: "revoked" }), undefined);
  await assertRejects(
    () => identify({}, { token: "revoked" }),
    Error,
    "the token is refused",
  );
});

Deno.test("a failure at GitHub never reads as no sponsorship", async () => {
  const answering = (part, response) => ({
    intercept: ({ url, body }) =>
      `${url}${body}`.includes(part) ? response : undefined,
  });
  const limited = { errors: [{ type: "RATE_LIMITED", message: "Slow down" }] };
  for (
    const [world, cause] of [
      [answering("sponsorships", Response.json(limited)), "Slow down"],
      [answering("sponsorships", new Response("", { status: 502 })), "502"],
      [answering("organizations", new Response("<html>")), "no data"],
      [answering("emails", Response.json({})), "not a list"],
    ]
  ) await assertRejects(() => identify(world), Error, cause);
  await assertRejects(
    () => identify({}, { account: "nobody" }),
    Error,
    "no data",
  );
});

Deno.test("an empty token and plain http are refused before any request", () => {
  const apiUrl = "http://127.0.0.1";
  assertThrows(
    () => createGitHubPlatform({ token: " ", apiUrl }),
    Error,
    "token is empty",
  );
  for (
    const apiUrl of [
      "http://api.invalid",
      "http://127.0.0.1.invalid",
      "http://localhost@api.invalid",
      "api.invalid",
    ]
  ) {
    assertThrows(
      () => createGitHubPlatform({ token: "a", apiUrl }),
      Error,
      "not an https address",
    );
  }
  for (
    const apiUrl of [
      "https://api.invalid",
      "http://localhost:1",
      "http://[::1]:1",
    ]
  ) {
    assertEquals(
      typeof createGitHubPlatform({ token: "a", apiUrl }).identify,
      "function",
    );
  }
});

Deno.test("the sponsors are asked about, in queries that GitHub's schema takes", async () => {
  await using github = startGitHub({
    sponsors: [...many((login) => ({ login })), { login: "globex" }],
    organizations: ["initech", "globex"],
  });
  const { roles } = await createGitHubPlatform({
    token: AUTHOR_TOKEN,
    apiUrl: github.url,
  }).identify(USER_TOKEN, "acme");
  assertEquals(roles, ["org"]);
  const posts = github.requests.filter(({ method }) => method === "POST");
  assertEquals(
    posts.filter(({ headers }) =>
      headers.get("authorization").includes(AUTHOR_TOKEN)
    ).map(({ body }) => Object.values(JSON.parse(body).variables)),
    [["acme", "alice", "initech", "globex"]],
  );
  assertEquals(
    posts.flatMap(({ body }) => validate(JSON.parse(body).query)),
    [],
  );
  assertEquals(validate("query { viewer { isSponsorOf } }").length, 1);
});
