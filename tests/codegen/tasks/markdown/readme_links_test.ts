import { assertEquals } from "@std/assert";
import { Folder } from "../../../support/project.ts";
import {
  BLOB,
  GITHUB,
  lines,
  packageReadme,
  problems,
  RAW,
  readmeOf,
} from "./support.ts";

const FILES = {
  "a.md": "",
  "i.png": "",
  "docs/a b.md": "",
  "docs/ü(1).md": "",
};

Deno.test("links and images of every form become absolute", async () => {
  const forms = (blob, raw) =>
    lines(
      `[a](${blob}a.md "Title") ![i](${raw}i.png 'T') [![x](${raw}i.png)](${blob}a.md#part)`,
      `[s](${blob}docs/a%20b.md?plain=1#L2) [d](${blob}docs/) [r][] ![Image]`,
      "",
      `| [\`a](b\`](${blob}a.md) | <a HREF=${blob}a.md>x</a> |`,
      "| - | - |",
      "",
      "> <picture><source",
      `>   srcset="${raw}i.png 1x, ${raw}i.png 2x"><img src='${raw}i.png'></picture>`,
      "",
      `[r]: <${blob}a.md> (Title)`,
      "[image]:",
      `  ${raw}i.png`,
    );
  assertEquals(
    await readmeOf(forms("", ""), {}, FILES),
    forms(`${BLOB}/`, `${RAW}/`),
  );
});

Deno.test("odd paths are encoded, and those above the root are the forge's pages", async () => {
  assertEquals(
    await readmeOf(
      "[a](<./docs/a b.md>) [b](docs/ü\\(1\\).md) [c](.) [d](../../issues/3)",
      {},
      FILES,
    ),
    `[a](<${BLOB}/docs/a%20b.md>) [b](${BLOB}/docs/ü%281%29.md) ` +
      "[c](https://github.com/acme/shop/tree/v1/) [d](https://github.com/acme/shop/issues/3)\n",
  );
});

Deno.test("what is no relative link stays, and then needs no repository", async () => {
  const text = lines(
    "[a](#top) [b](mailto:a@example.com) ![c](//example.com/c.png) [d]()",
    "`[e](e.md)` \\[f](f.md) <https://example.com> <!-- [g](g.md) -->",
    "```",
    '[h](h.md) <img src="h.png">',
    "```",
    "[comment]: unused",
  );
  assertEquals(await readmeOf(text, { repository: undefined }), text);
});

Deno.test("paths start at their file's folder, and /x at the root", async () => {
  const source =
    "[a](a.md) [b](/i.png)\r\n\r\n<!-- include ../docs/p.md -->\r\n";
  using folder = new Folder({
    ...FILES,
    ".git/HEAD": "",
    "app/a.md": "",
    "app/readme.md": source,
    "docs/p.md": "![i](../i.png)",
  });
  assertEquals(
    (await packageReadme({ cwd: folder.path("app"), ...GITHUB })).text,
    `[a](${BLOB}/app/a.md) [b](${BLOB}/i.png)\n\n![i](${RAW}/i.png)\n`,
  );
  assertEquals(folder.read("app/readme.md"), source);
});

Deno.test("each kind of repository address gives its forge's links", async () => {
  const gitLab = (home) => [`${home}/-/blob/v1`, `${home}/-/raw/v1`];
  for (
    const [repository, [blob, raw], provider] of [
      ["git@github.com:acme/shop.git", [BLOB, RAW]],
      ["ssh://git@ssh.github.com:443/acme/shop", [BLOB, RAW]],
      ["git@github.com-work:acme/shop.git", [BLOB, RAW]],
      ["git+https://me:secret@GitHub.com/acme/shop.git/", [BLOB, RAW]],
      ["https://gitlab.com/a/b/c.git", gitLab("https://gitlab.com/a/b/c")],
      [
        "ssh://git@gitlab.example.com:2222/a/b.git",
        gitLab("https://gitlab.example.com/a/b"),
      ],
      [
        "https://git.example.com:8443/a/b",
        gitLab("https://git.example.com:8443/a/b"),
        "gitlab",
      ],
      [
        "git@git.example.com:a/b",
        ["blob", "raw"].map((view) => `https://git.example.com/a/b/${view}/v1`),
        "github",
      ],
    ]
  ) {
    assertEquals(
      await readmeOf("[a](a.md) ![i](i.png)", { repository, provider }, FILES),
      `[a](${blob}/a.md) ![i](${raw}/i.png)\n`,
    );
  }
});

Deno.test("an unusable repository address is an error", async () => {
  using folder = new Folder({ "README.md": "No link" });
  for (
    const repository of [
      "../shop",
      "ftp://github.com/a/b",
      "git@github-work:acme/shop.git",
      "https://example.com/a/b",
      "https://github.com/acme",
      "https://github.com/acme/shop/tree/main",
      "https://gitlab.com/a/b/-/tree/main",
    ]
  ) {
    assertEquals(await problems(packageReadme, folder, { repository }), [
      "readme-repository",
    ]);
  }
});

Deno.test("git gives the address, and the commit or else the branch", async () => {
  using folder = new Folder({ "README.md": "\n[a](README.md)" });
  const link = async (options) =>
    (await packageReadme({ cwd: folder.root, ...options })).text.slice(4, -12);
  const unusable = ["README.md:2 readme-repository"];
  const { repository } = GITHUB;
  assertEquals(await problems(packageReadme, folder, { repository }), unusable);
  await folder.git("init", "-b", "fix/#1");
  assertEquals(await problems(packageReadme, folder), unusable);
  await folder.git("remote", "add", "origin", "git@gitlab.com:a/b/c.git");
  assertEquals(await link(), "https://gitlab.com/a/b/c/-/blob/fix/%231");
  await folder.git("commit", "--allow-empty", "-m", "First");
  const commit = await folder.git("rev-parse", "HEAD");
  assertEquals(await link({ repository }), `${repository}/blob/${commit}`);
  assertEquals(await link({ ref: "v2" }), "https://gitlab.com/a/b/c/-/blob/v2");
});

Deno.test("all problems come at once, each where its text was written", async () => {
  using folder = new Folder({
    "README.md": lines(
      "<!-- include docs/part.md -->",
      "<!-- remove-start -->",
      "[hidden](gone.md)",
      "<!-- remove-end -->",
      "![a](https://img.example.com/a) ![b](https://a.cdn.example/b) ![c](i.png)",
      "![d][d] [e](https://other.example/e)",
      "[f](../f.md)",
      "<b>bold</b>",
      "",
      "[d]: https://notcdn.example/d.png",
    ),
    "docs/part.md": "One\r\n\r\n[x](gone.md)\r\n",
    "i.png": "",
  });
  assertEquals(
    await problems(packageReadme, folder, {
      repository: "nowhere",
      words: [{ regex: "(" }],
      html: "error",
      imageHosts: ["IMG.example.com", "*.cdn.example"],
    }),
    [
      "readme-rule-malformed",
      "readme-repository",
      "README.md:8 readme-html",
      "README.md:10 readme-image-host",
      "docs/part.md:3 readme-broken-link",
      "README.md:7 readme-broken-link",
    ],
  );
  folder.remove("README.md");
  assertEquals(await problems(packageReadme, folder, { repository: "x" }), [
    "readme-repository",
    "README.md:1 readme-not-found",
  ]);
});

Deno.test("two levels above the root lie the repository's other refs and pages", async () => {
  for (const page of ["blob/dev/a.md", "tree/dev", "fork", "commit/abc"]) {
    assertEquals(
      await readmeOf(`[a](../../${page})`),
      `[a](${GITHUB.repository}/${page})\n`,
    );
  }
});

Deno.test("Bitbucket, Gitea, Azure DevOps and templates give their links", async () => {
  const commit = "1a".repeat(20);
  const below = (
    home,
    link,
    image,
  ) => [`${home}/${link}/a.md?x=1#y`, `${home}/${image}/i.png`];
  const azure = (project, version, kind, ref, home = `${project}/_git/r`) => [
    `${home}?version=${version}&path=/a.md&x=1#y`,
    `${project}/_apis/git/repositories/r/items?api-version=7.1&$format=octetStream&resolveLfs=true` +
    `&versionDescriptor.versionType=${kind}&versionDescriptor.version=${ref}&path=/i.png`,
  ];
  const [berg, dev] = ["https://codeberg.org/o/r", "https://dev.azure.com/o"];
  for (
    const [options, [link, image]] of [
      [
        { repository: "git@bitbucket.org:o/r.git" },
        below("https://bitbucket.org/o/r", "src/v1", "raw/v1"),
      ],
      [{ repository: berg }, below(berg, "src/v1", "raw/v1")],
      [
        { repository: berg, ref: "main" },
        below(berg, "src/branch/main", "raw/branch/main"),
      ],
      [
        { repository: berg, ref: commit },
        below(berg, `src/commit/${commit}`, `raw/commit/${commit}`),
      ],
      [
        {
          repository: "https://example.com/git/o/r",
          provider: "gitea",
          ref: "refs/tags/a",
        },
        below("https://example.com/git/o/r", "src/tag/a", "raw/tag/a"),
      ],
      [
        { repository: "git@ssh.dev.azure.com:v3/o/p/r" },
        azure(`${dev}/p`, "GTv1", "tag", "v1"),
      ],
      [
        { repository: "https://o@dev.azure.com/o/My%20P/_git/r", ref: "a&b" },
        azure(`${dev}/My%20P`, "GBa%26b", "branch", "a%26b"),
      ],
      [
        { repository: `${dev}/_git/r`, ref: commit },
        azure(`${dev}/r`, `GC${commit}`, "commit", commit, `${dev}/_git/r`),
      ],
      [
        {
          repository: "git@git.sr.ht:~o/r",
          addresses: {
            link: "{repository}/tree/{ref}/item/{path}",
            image: "{repository}/blob/{ref}/{path}",
          },
        },
        below("https://git.sr.ht/~o/r", "tree/v1/item", "blob/v1"),
      ],
      [
        {
          repository: undefined,
          ref: undefined,
          addresses: {
            link: "https://example.com/a/{path}",
            image: "https://example.com/b/{path}",
          },
        },
        below("https://example.com", "a", "b"),
      ],
    ]
  ) {
    assertEquals(
      await readmeOf("[a](a.md?x=1#y) ![i](i.png)", options, FILES),
      `[a](${link}) ![i](${image})\n`,
    );
  }
  using folder = new Folder({ "README.md": "" });
  for (
    const link of [
      "https://example.com",
      "/{path}",
      "{repository}/{branch}/{path}",
    ]
  ) {
    assertEquals(
      await problems(packageReadme, folder, { addresses: { link } }),
      [
        "config-wrong-value",
        "config-missing-key",
      ],
    );
  }
});

Deno.test("the repository's own images pass by their absolute address, and no others", async () => {
  using folder = new Folder({
    "README.md": lines(...[
      "https://raw.githubusercontent.com/Acme/shop/main/logo.png",
      "https://github.com/acme/shop/actions/workflows/ci.yml/badge.svg",
      "https://github.com/acme/shop-two/raw/main/logo.png",
      "https://raw.githubusercontent.com/acme/shop/../other/main/logo.png",
    ].map((url) => `![a](${url})`)),
  });
  assertEquals(
    await problems(packageReadme, folder, { ...GITHUB, imageHosts: [] }),
    [
      "README.md:3 readme-image-host",
      "README.md:4 readme-image-host",
    ],
  );
});
