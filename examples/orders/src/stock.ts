import type { EventContext, EventHandler } from "@talaria/kit";
import { stringsFor } from "../generated/this_assembly.ts";
import type { Database } from "./database.ts";
import { type OrderPlaced, OutOfStock, StockChanged } from "./messages.ts";
import type { Transaction } from "./transaction.ts";
import type { Visitor } from "./visitor.ts";

/** @service scoped */
export class ReserveStock implements EventHandler<OrderPlaced> {
  constructor(
    private database: Database,
    private transaction: Transaction,
    private visitor: Visitor,
  ) {}

  handle({ order }: OrderPlaced, { bus }: EventContext) {
    const { product: name, quantity } = order;
    const row = this.database
      .prepare("SELECT stock FROM products WHERE name = ?").get(name);
    const left = Number(row?.stock ?? 0);
    if (left < quantity) {
      const { outOfStock } = stringsFor(this.visitor.locale);
      throw new OutOfStock(outOfStock({ name, left }), left);
    }
    const stock = left - quantity;
    this.database
      .prepare("UPDATE products SET stock = ? WHERE name = ?").run(stock, name);
    this.transaction
      .afterCommit(() => bus.notify(new StockChanged({ name, stock })));
  }
}
