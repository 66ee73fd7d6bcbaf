import type { AsyncCommand, BusMiddleware, Next } from "@talaria/kit";
import type { Database } from "./database.ts";

/**
 * Runs a request's command, with all that it sends, in one transaction.
 * @service scoped
 */
export class Transaction implements BusMiddleware<AsyncCommand<unknown>> {
  #isOpen = false;
  readonly #followUps: (() => void)[] = [];

  constructor(private readonly database: Database) {}

  async wrap(_: AsyncCommand<unknown>, next: Next<Promise<unknown>>) {
    if (this.#isOpen) return await next();
    this.#isOpen = true;
    try {
      const result = await this.database.transact(next);
      for (const followUp of this.#followUps) followUp();
      return result;
    } finally {
      this.#isOpen = false;
      this.#followUps.length = 0;
    }
  }

  afterCommit(followUp: () => void): void {
    this.#followUps.push(followUp);
  }
}
