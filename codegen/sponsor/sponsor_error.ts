/**
 * A failure that the command line shows as a diagnostic. `InputError` is not
 * used for it, since libraries load these modules and need no path handling.
 */
export class SponsorError extends Error {
  override readonly name = "SponsorError";
  readonly code: string;
  readonly hint: string;

  constructor(problem: { code: string; message: string; hint: string }) {
    super(problem.message);
    this.code = problem.code;
    this.hint = problem.hint;
  }
}

/** The text of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
