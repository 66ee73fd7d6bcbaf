import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { base64url, decodeJwt, importJWK, jwtVerify } from "jose";
import { Folder, succeeded } from "../../support/project.ts";
import {
  CLIENT_ID,
  gen,
  ISSUER,
  KEY,
  modeOf,
  OTHER_KEY,
  PAGE,
} from "./support.ts";

const INIT = [
  "init",
  "--issuer",
  ISSUER,
  "--audience",
  PAGE,
  "--client-id",
  CLIENT_ID,
];

Deno.test("init makes a 3072-bit key pair and a manifest that it signs", async () => {
  using folder = new Folder();
  const { output } = succeeded(await gen(folder, ...INIT, "--out", "keys"));
  const [secret, shown] = ["key", "pub"].map((half) =>
    JSON.parse(folder.read(`keys/acme.${half}.jwk`))
  );
  assertEquals(shown, { kty: "RSA", n: secret.n, e: "AQAB" });
  assertEquals(base64url.decode(shown.n).length * 8, 3072);
  assertEquals(modeOf(folder.path("keys/acme.key.jwk")), 0o600);
  assert(!output.includes(secret.d));

  const { payload: { iat, ...claims } } = await jwtVerify(
    folder.read("keys/sponsorlink.jwt"),
    await importJWK(shown, "RS256"),
  );
  assertEquals(claims, {
    iss: ISSUER,
    aud: PAGE,
    client_id: CLIENT_ID,
    sub_jwk: shown,
  });
  assert(Math.abs(iat - Date.now() / 1000) < 3600);
});

Deno.test("init overwrites no key, and then writes nothing", async () => {
  for (const name of ["acme.key.jwk", "acme.pub.jwk", "sponsorlink.jwt"]) {
    using folder = new Folder({ [name]: "mine" });
    const { code, stderr } = await gen(folder, ...INIT);
    assertStringIncludes(stderr, `${name}:1:1: error sponsor-key-exists`);
    assertEquals([
      code,
      folder.read(name),
      [...Deno.readDirSync(folder.root)].length,
    ], [1, "mine", 1]);
  }
});

Deno.test("init --key signs again, and replaces only a manifest of that key", async () => {
  using folder = new Folder({
    "a.jwk": `\ufeff${KEY.privateJwk}`,
    "b.jwk": OTHER_KEY.privateJwk,
    "public.jwk": KEY.publicJwk,
  });
  const other = "https://opencollective.com/acme-inc";
  succeeded(await gen(folder, ...INIT, "--key", "a.jwk"));
  succeeded(
    await gen(folder, ...INIT, "--key", "a.jwk", "--audience", `${other}/`),
  );
  assertStringIncludes(
    (await gen(folder, ...INIT, "--key", "b.jwk")).stderr,
    "sponsor-key-exists",
  );
  assertStringIncludes(
    (await gen(folder, ...INIT, "--key", "public.jwk")).stderr,
    "sponsor-key-invalid",
  );
  const { aud, sub_jwk } = decodeJwt(folder.read("sponsorlink.jwt"));
  assertEquals([aud, sub_jwk.n, folder.has("acme.key.jwk")], [
    [PAGE, other],
    KEY.publicJwk.n,
    false,
  ]);
});

Deno.test("each subcommand has its help", async () => {
  using home = new Folder();
  await Promise.all(["sync", "status", "remove", "init"].map(async (name) => {
    assertStringIncludes(
      succeeded(await gen(home, name, "--help")).stdout,
      `Usage: gen sponsor ${name} `,
    );
  }));
});

Deno.test("wrong usage exits with 2, and an account cannot leave the folder", async () => {
  using home = new Folder({ ".sponsorlink/outside.jwt": "kept" });
  const local = [
    "--github-url",
    "http://127.0.0.1:1",
    "--api-url",
    "http://127.0.0.1:1",
  ];
  await Promise.all([
    [[], "Usage: gen sponsor"],
    [["other"], "unknown command"],
    [["sync", ...local], "missing required argument"],
    [["sync", "../outside", "--consent", ...local], "name alone"],
    [
      ["sync", "acme", ...local, "--github-url", "http://github.invalid"],
      "Use https",
    ],
    [["status", "a/b"], "name alone"],
    [["remove", "../outside"], "name alone"],
    [["remove", "..\\outside"], "name alone"],
    [["remove", "acme", "--home", ""], "must not be empty"],
    [["init"], "required option"],
    [[...INIT, "--audience", "https://github.com/"], "end in the account"],
    [[...INIT, "--issuer", "http://issuer.invalid"], "Use https"],
  ].map(async ([args, text]) => {
    const { code, stderr } = await gen(home, ...args);
    assertEquals(code, 2, `${args}: ${stderr}`);
    assertStringIncludes(stderr, text);
  }));
  assertEquals(home.read(".sponsorlink/outside.jwt"), "kept");
});
