import type { StockLevel } from "./messages.ts";
import type { OrderLine } from "./model.ts";

/**
 * The stock. It is asynchronous, as one in a database would be.
 *
 * @service
 */
export class Warehouse {
  readonly #stock = new Map([["Assam", 40], ["Sencha", 5], ["Teapot", 2]]);

  /** Takes all the lines out of stock, or none of them. */
  take(lines: readonly OrderLine[]): Promise<boolean> {
    const left = new Map(this.#stock);
    for (const { product, quantity } of lines) {
      left.set(product, (left.get(product) ?? 0) - quantity);
    }
    const isEnough = [...left.values()].every((count) => count >= 0);
    if (isEnough) {
      left.forEach((count, product) => this.#stock.set(product, count));
    }
    return Promise.resolve(isEnough);
  }

  async *levels(): AsyncGenerator<StockLevel> {
    for (const [product, left] of this.#stock) yield { product, left };
  }
}
