// Keys and tokens made with jose alone, so that no test trusts our own signing.

import { join } from "@std/path";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { REPOSITORY, run } from "../../support/project.ts";
import { residentGen } from "../../support/resident_gen.ts";

export const PAGE = "https://github.com/sponsors/acme";
export const ISSUER = "https://sponsors.acme.invalid/";
export const CLIENT_ID = "acme-app";
export const STORED = ".sponsorlink/github/acme.jwt";
export const DAY = 86_400;

async function createKey() {
  const { privateKey, publicKey } = await generateKeyPair("RS256", {
    extractable: true,
  });
  return {
    privateKey,
    publicJwk: await exportJWK(publicKey),
    privateJwk: JSON.stringify(await exportJWK(privateKey)),
  };
}

export const [KEY, OTHER_KEY] = await Promise.all([createKey(), createKey()]);

export function inDays(days) {
  return Math.floor(Date.now() / 1000) + days * DAY;
}

function sign(claims, { privateKey }) {
  return new SignJWT({ iss: ISSUER, aud: PAGE, iat: inDays(-1), ...claims })
    .setProtectedHeader({ alg: "RS256", typ: "JWT" }).sign(privateKey);
}

export function authorManifest(claims = {}, key = KEY) {
  return sign({ client_id: CLIENT_ID, sub_jwk: key.publicJwk, ...claims }, key);
}

export function sponsorManifest(claims = {}, key = KEY) {
  return sign({
    sub: "alice",
    roles: "user",
    email: "alice@example.com",
    exp: inDays(10),
    ...claims,
  }, key);
}

/** Serves a handler on a free loopback port until disposed. */
export function serve(handler) {
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    handler,
  );
  return {
    url: `http://127.0.0.1:${server.addr.port}`,
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}

const LOOPBACK_ONLY = [
  "--no-prompt",
  "--allow-read",
  "--allow-write",
  "--allow-env",
  "--allow-net=127.0.0.1",
];

/** Deno's arguments for `gen sponsor`, which can reach loopback and nothing else. */
export const GEN_SPONSOR = [
  "run",
  ...LOOPBACK_ONLY,
  `--config=${join(REPOSITORY, "deno.json")}`,
  join(REPOSITORY, "gen.ts"),
  "sponsor",
];

// Deno's cache would otherwise move with the home folder.
const { denoDir } = JSON.parse(
  (await run(Deno.execPath(), ["info", "--json"])).stdout,
);

/** The environment of a user whose home is this folder. */
export function livingIn(home) {
  return { HOME: home.root, USERPROFILE: home.root, DENO_DIR: denoDir };
}

const resident = residentGen(LOOPBACK_ONLY);

export function gen(home, ...args) {
  return resident(["sponsor", ...args], {
    cwd: home.root,
    env: livingIn(home),
  });
}

export function modeOf(path) {
  return Deno.build.os === "windows" ? 0o600 : Deno.statSync(path).mode & 0o777;
}
