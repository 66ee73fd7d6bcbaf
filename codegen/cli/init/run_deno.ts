/** How a run of Deno ended. */
export interface DenoResult {
  readonly success: boolean;
  readonly stdout: string;
  /** What Deno complained of, on one line. */
  readonly cause: string;
}

/** Runs the Deno that runs us. There is no result where that is not permitted. */
export async function runDeno(
  args: readonly string[],
  cwd: string,
  input = "",
): Promise<DenoResult | undefined> {
  let child: Deno.ChildProcess;
  try {
    child = new Deno.Command(Deno.execPath(), {
      args: [...args],
      cwd,
      env: { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", RUST_BACKTRACE: "0" },
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) return undefined;
    throw error;
  }
  const [{ success, stdout, stderr }] = await Promise.all([
    child.output(),
    // Deno may fail before it reads, and then says why.
    new Blob([input]).stream().pipeTo(child.stdin).catch(() => {}),
  ]);
  const decoder = new TextDecoder();
  const cause = decoder.decode(stderr).replace(/^.*?^error: /ms, "");
  return {
    success,
    stdout: decoder.decode(stdout),
    cause: cause.trim().replace(/\s+/g, " "),
  };
}
