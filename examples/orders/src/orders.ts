import type { AsyncCommandHandler, CommandContext } from "@talaria/kit";
import { OrderFactory, OverviewFactory } from "../generated/factories.ts";
import type { Database } from "./database.ts";
import { type GetOverview, OrderPlaced, type PlaceOrder } from "./messages.ts";
import type { Visitor } from "./visitor.ts";

/** @service scoped */
export class PlaceOrderHandler implements AsyncCommandHandler<PlaceOrder> {
  constructor(private database: Database, private visitor: Visitor) {}

  async execute(command: PlaceOrder, { bus }: CommandContext) {
    const { product, quantity, email } = command;
    const row = this.database
      .prepare("INSERT INTO orders VALUES (NULL, ?, ?, ?, ?, ?) RETURNING *")
      .get(this.visitor.id, product, quantity, email, new Date().toISOString());
    const order = OrderFactory.create(row);
    await bus.notifyAsync(new OrderPlaced(order), { serial: true });
    return order;
  }
}

/** @service scoped */
export class GetOverviewHandler implements AsyncCommandHandler<GetOverview> {
  constructor(private database: Database, private visitor: Visitor) {}

  execute() {
    return Promise.resolve(OverviewFactory.create({
      products: this.database.prepare("SELECT * FROM products").all(),
      orders: this.database
        .prepare("SELECT * FROM orders WHERE customer = ?").all(
          this.visitor.id,
        ),
    }));
  }
}
