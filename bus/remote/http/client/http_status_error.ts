import { BridgeError } from "../../errors.ts";

/**
 * An answer that is not the command's: a refusal by the server's `createScope`,
 * a redirect, or the page of a proxy.
 *
 * @example
 * ```ts
 * import { HttpStatusError } from "@talaria/kit/http";
 * import { assertEquals } from "@std/assert";
 *
 * const mustSignIn = (error: unknown) =>
 *   error instanceof HttpStatusError && error.status === 401;
 * assertEquals(mustSignIn(new HttpStatusError(401, "Cannot execute shop.Pay")), true);
 * ```
 */
export class HttpStatusError extends BridgeError {
  /** The name of the class. */
  override readonly name: string = "HttpStatusError";
  /** The status of the answer. A browser gives 0 for a redirect. */
  readonly status: number;

  /** Makes the error. Its `cause` is the answer's problem, if it has one. */
  constructor(status: number, message: string, options?: ErrorOptions) {
    super(message, options);
    this.status = status;
  }
}
