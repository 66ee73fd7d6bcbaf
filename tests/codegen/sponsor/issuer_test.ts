import { assert, assertEquals, assertRejects } from "@std/assert";
import { createSponsorIssuer } from "@talaria/kit/sponsor";
import { decodeJwt, importJWK, jwtVerify } from "jose";
import { authorManifest, ISSUER, KEY, OTHER_KEY, PAGE } from "./support.ts";

const AUTHOR = await authorManifest();
const USERS = {
  "alice acme": {
    login: "alice",
    emails: ["alice@example.com"],
    roles: ["user", "org"],
  },
  "bob acme": { login: "bob", emails: [], roles: [] },
};

async function start(options = {}) {
  const handler = await createSponsorIssuer({
    authorManifest: AUTHOR,
    privateKey: KEY.privateJwk,
    platform: {
      identify: (token, account) =>
        Promise.resolve(USERS[`${token} ${account}`]),
    },
    ...options,
  });
  return (path, authorization, method) =>
    handler(
      new Request(new URL(path, ISSUER), {
        method,
        headers: authorization ? { authorization } : {},
      }),
    );
}

Deno.test("/jwt is the author's manifest and /jwk the public key alone", async () => {
  const get = await start({
    authorManifest: `\ufeff${AUTHOR}\r\n`,
    privateKey: `\ufeff${KEY.privateJwk}\r\n`,
  });
  const manifest = await get("/jwt");
  assertEquals(manifest.headers.get("content-type"), "application/jwt");
  assertEquals(await manifest.text(), AUTHOR);
  assertEquals(await (await get("/jwk")).json(), {
    kty: "RSA",
    n: KEY.publicJwk.n,
    e: "AQAB",
  });
});

Deno.test("/me signs the user's manifest", async () => {
  const currentDate = new Date("2030-03-14T10:00:00Z");
  const response = await (await start({ now: () => currentDate }))(
    "/me",
    "bearer alice",
  );
  assertEquals(response.headers.get("content-type"), "application/jwt");
  assertEquals(response.headers.get("cache-control"), "no-store");
  const { payload } = await jwtVerify(
    await response.text(),
    await importJWK(KEY.publicJwk, "RS256"),
    { currentDate },
  );
  assertEquals(payload, {
    iss: ISSUER,
    aud: [PAGE],
    iat: currentDate / 1000,
    exp: new Date("2030-04-01T00:00:00Z") / 1000,
    sub: "alice",
    roles: ["user", "org"],
    email: ["alice@example.com"],
  });
});

Deno.test("a manifest expires on the first of the next month", async () => {
  for (
    const [now, expected] of [
      ["2030-01-31T23:59:59Z", "2030-02-01"],
      ["2030-02-01T00:00:00Z", "2030-03-01"],
      ["2030-12-15T12:00:00Z", "2031-01-01"],
    ]
  ) {
    const response = await (await start({ now: () => new Date(now) }))(
      "/me",
      "Bearer alice",
    );
    assertEquals(
      new Date(decodeJwt(await response.text()).exp * 1000),
      new Date(expected),
    );
  }
});

Deno.test("401 is not signed in, and 404 not a sponsor", async () => {
  const get = await start();
  for (
    const [request, status] of [
      [["/me"], 401],
      [["/me", "Basic alice"], 401],
      [["/me", "Bearer nobody"], 401],
      [["/me", "Bearer bob"], 404],
      [["/other"], 404],
      [["/me", "Bearer alice", "POST"], 405],
      [["/jwt", undefined, "HEAD"], 200],
    ]
  ) assertEquals((await get(...request)).status, status, String(request));
  assertEquals((await get("/me")).headers.get("www-authenticate"), "Bearer");
});

Deno.test("an issuer below a path answers with and without that path", async () => {
  const get = await start({
    authorManifest: await authorManifest({ iss: `${ISSUER}api/sponsors` }),
  });
  const status = async (path) => (await get(path, "Bearer alice")).status;
  assertEquals([
    await status("/api/sponsors/me"),
    await status("/me"),
    await status("/api/me"),
  ], [200, 200, 404]);
});

Deno.test("a failing platform is reported to the author, and not to the user", async () => {
  const [failure, errors] = [new Error("inner detail"), []];
  const get = await start({
    platform: { identify: () => Promise.reject(failure) },
    onError: (error) => errors.push(error),
  });
  const response = await get("/me", "Bearer alice");
  assertEquals([response.status, await response.text(), errors], [
    502,
    "Cannot ask the platform.",
    [failure],
  ]);
});

Deno.test("a wrong key is refused at the start, without being quoted", async () => {
  await assertRejects(
    () => start({ privateKey: OTHER_KEY.privateJwk }),
    Error,
    "names another key",
  );
  for (const privateKey of [JSON.stringify(KEY.publicJwk), "hush", undefined]) {
    const error = await assertRejects(
      () => start({ privateKey }),
      Error,
      "not a private RSA JWK",
    );
    assert(!Deno.inspect(error).includes("hush"));
  }
});
