// Has Deno check and pack a stage, in a temporary folder.

import { join, toFileUrl } from "@std/path";
import {
  type Diagnostic,
  InputError,
  startOf,
} from "../../base/diagnostics.ts";
import { kindOf, readBytes } from "../../base/read.ts";
import { removeFolder, writeFiles } from "../../base/write.ts";
import type { PackSettings } from "./settings.ts";
import type { Stage } from "./stage.ts";
import { stageFiles } from "./write_stage.ts";

/** Runs `deno publish --dry-run` and `deno pack`, and gives the tarball. */
export async function checkAndPack(
  stage: Stage,
  { allowSlowTypes }: PackSettings,
  configFile: string,
): Promise<Uint8Array> {
  const scratch = Deno.realPathSync(
    await Deno.makeTempDir({ prefix: "talaria_" }),
  );
  const [folder, tarball] = [join(scratch, "stage"), join(scratch, "a.tgz")];
  // The packer compiles only what an export reaches.
  const exports = {
    ...stage.config.exports,
    ...Object.fromEntries(
      stage.entries.map((path, index) => [`./_entry${index}`, `./${path}`]),
    ),
  };
  const exclude = [...stage.config.publish.exclude, ".npmrc"];
  const npmrc = join(stage.workspace.chain[0].folder, ".npmrc");

  async function deno(...args: string[]): Promise<void> {
    const { success, stderr } = await new Deno.Command(Deno.execPath(), {
      args: [
        ...args,
        "--allow-dirty",
        ...allowSlowTypes ? ["--allow-slow-types"] : [],
      ],
      cwd: folder,
      env: { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1" },
      stdin: "null",
    }).output();
    if (success) return;
    const report = new TextDecoder().decode(stderr)
      .replaceAll(`${toFileUrl(folder).href}/`, "./")
      .replaceAll(join(folder, "/"), "./");
    throw new InputError(diagnosticsIn(report, args[0], stage, configFile));
  }

  try {
    const config = { ...stage.config, exports, publish: { exclude } };
    writeFiles([
      ...stageFiles({ ...stage, config }, folder),
      ...kindOf(npmrc) === "file"
        ? [{ path: join(folder, ".npmrc"), content: readBytes(npmrc) }]
        : [],
    ]);
    await deno("publish", "--dry-run");
    // A source map would hold the temporary folder's path.
    await deno("pack", "--no-source-maps", "--output", tarball);
    return Deno.readFileSync(tarball);
  } finally {
    removeFolder(scratch);
  }
}

/** Each of Deno's complaints, at the line of the file that was staged. */
function diagnosticsIn(
  report: string,
  tool: string,
  { files }: Stage,
  configFile: string,
): Diagnostic[] {
  const [, ...blocks] = `\n${report.replace(/^Stack backtrace:[^]*/m, "")}`
    .split(/\n(?=error\b|TS\d+ \[ERROR\])/);
  const all = (blocks.length > 0 ? blocks : [report]).map((block) => {
    const [, name = "", line = 1, column = 1] =
      /(?:at|-->) \.\/(.+?)(?::(\d+):(\d+))?$/m.exec(block) ?? [];
    const unescaped = name.replace(
      /(?:%[\da-f]{2})+/gi,
      (escapes) => new URLSearchParams(`x=${escapes}`).get("x")!,
    );
    const file = (files.get(name.replaceAll("\\", "/")) ?? files.get(unescaped))
      ?.origin;
    const cause = (file ? block.split("\n")[0] : block)
      .replace(/^error: /, "").replace(/\s+/g, " ").trim();
    const hint = /= hint: (.*)/.exec(block)?.[1];
    return {
      severity: "error",
      code: "pack-rejected",
      ...file
        ? { file, line: Number(line), column: Number(column) }
        : startOf(configFile),
      message: `Cannot pass deno ${tool}: ${cause}`,
      hint: hint ? `Deno's hint: ${hint}.` : "Correct what Deno reports.",
    } as const;
  });
  // The last block only counts the others.
  return all.filter(({ message }) =>
    all.length === 1 ||
    !/: (?:Found \d+ problem|Type checking failed)/.test(message)
  );
}
