// With TALARIA_SCREENSHOT set to a path, this saves a picture of the page there.

import { assert, assertEquals, assertMatch, assertNotMatch } from "@std/assert";
import { Child } from "../bus/remote/support/child.ts";
import { until } from "../bus/remote/support/fixture.ts";
import { generated } from "../support/outcome.ts";
import { REPOSITORY, succeeded, TestProject } from "../support/project.ts";
import { CHROMIUM, openPage } from "./browser.ts";
import { FILES } from "./orders_files.ts";

const CONFIG = JSON.parse(FILES["deno.json"]);
const project = new TestProject(FILES);
globalThis.addEventListener("unload", () => project[Symbol.dispose]());
project.configure({ ...CONFIG, links: [REPOSITORY] });

const argumentsOf = (command) => command.split(" ").slice(1);

// As `deno task build`, with one start of the generator in place of two.
for (const command of CONFIG.tasks.build.split(" && ")) {
  if (command === "deno task gen") {
    assertEquals((await generated(project)).problems, []);
  } else {
    const { output } = succeeded(await project.deno(argumentsOf(command)));
    assertNotMatch(output, /bundler warning/);
  }
}

Deno.test("the guide's project compiles, and passes its own tests", async () => {
  succeeded(await project.deno(["check", "src"]));
  const { stdout } = succeeded(await project.deno(["test", "--no-check"]));
  assertMatch(stdout, /ok \| 2 passed \| 0 failed/);
});

Deno.test("the service, and its page in a browser", async (t) => {
  project.write({ ".env": "PORT=0\nDATABASE=shop.db\n" });
  await using service = new Child(
    Deno.execPath(),
    argumentsOf(CONFIG.tasks.start).toSpliced(1, 0, "--env-file"),
    { cwd: project.root },
  );
  const [url] = await service.said(/http:\/\/127\.0\.0\.1:\d+/);
  const { headers, body } = await fetch(url);
  await body.cancel();
  const order = (command, language = "en") =>
    fetch(`${url}/api/orders.PlaceOrder`, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        "accept-language": language,
        cookie: headers.getSetCookie()[0].split(";")[0],
      },
      body: JSON.stringify({ email: "bo@example.com", ...command }),
    }).then((response) => response.json());

  await t.step("a plain client gets issues in its language", async () => {
    assert(project.has("shop.db"));
    const { issues } = await order({ product: "Assam", quantity: 11 }, "de");
    assertEquals(issues.map(({ message }) => message), ["Höchstens 10."]);
    const { paths } = await (await fetch(`${url}/openapi.json`)).json();
    assertEquals(Object.keys(paths).length, 2);
  });

  await t.step("a socket from another origin is refused", async () => {
    const outcomeFrom = (origin) =>
      new Promise((resolve) => {
        const socket = new WebSocket(`${url}/events`, { headers: { origin } });
        socket.onerror = () => resolve("refused");
        socket.onopen = () => (socket.close(), resolve("open"));
      });
    assertEquals(await outcomeFrom("https://other.example"), "refused");
    assertEquals(await outcomeFrom(url), "open");
  });

  await t.step({
    name:
      "the page orders, shows errors in German and sees live stock, with no eval",
    ignore: CHROMIUM.ignore,
    async fn() {
      assertEquals(
        headers.get("content-security-policy"),
        "default-src 'self'",
      );
      await using page = await openPage(url, ["--accept-lang=de-AT,en"]);
      const textsOf = (selector) =>
        page.evaluate(
          `[...document.querySelectorAll("${selector}")].map((e) => e.textContent)`,
        );
      const shows = (selector, text) =>
        until(async () => {
          assertEquals(page.faults, []);
          return (await textsOf(selector)).some((each) => each.includes(text));
        }, text);
      const submit = (fields) =>
        page.evaluate(`{
          const form = document.forms[0];
          for (const [name, value] of ${
          JSON.stringify(Object.entries(fields))
        }) {
            form[name].value = value;
          }
          form.requestSubmit();
        }`);

      await shows("option", "Assam: 40 auf Lager");
      await until(() => page.heard.has("Network.webSocketFrameReceived"));
      await submit({
        product: "Assam",
        quantity: "2",
        email: "ann@example.com",
      });
      await shows("li", "2 × Assam");
      assertMatch((await textsOf("li"))[0], /um \d\d?:\d\d$/);
      await shows("option", "Assam: 38 auf Lager");
      await order({ product: "Oolong", quantity: 2 });
      await shows("option", "Oolong: 1 auf Lager");
      await submit({ product: "Oolong" });
      await shows("output", "Von Oolong ist nur noch 1 Packung da.");
      await submit({ quantity: "0", email: "ann" });
      assertEquals(await textsOf("output"), [
        "",
        "Mindestens 1.",
        "Das ist keine E-Mail-Adresse.",
        "",
      ]);
      assertEquals([(await textsOf("li")).length, page.faults], [1, []]);

      const picture = Deno.env.get("TALARIA_SCREENSHOT");
      if (!picture) return;
      const { data } = await page.send("Page.captureScreenshot", {
        captureBeyondViewport: true,
      });
      Deno.writeFileSync(picture, Uint8Array.fromBase64(data));
    },
  });
});
