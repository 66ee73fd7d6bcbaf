import type {
  AsyncCommandHandler,
  CommandHandler,
  MessageBus,
  StreamCommandHandler,
} from "@talaria/kit";
import { Constants } from "../generated/this_assembly.ts";
import {
  type FindLowStock,
  OrderRefused,
  OrderShipped,
  type PlaceOrder,
  QuoteOrder,
  type StockLevel,
} from "./messages.ts";
import type { Warehouse } from "./warehouse.ts";

/** @service */
export class QuoteOrderHandler implements CommandHandler<QuoteOrder> {
  execute({ order }: QuoteOrder): number {
    const { Fee, FreeFrom } = Constants.Shipping;
    return order.subtotal + (order.subtotal >= FreeFrom ? 0 : Fee);
  }
}

/** @service */
export class PlaceOrderHandler implements AsyncCommandHandler<PlaceOrder> {
  readonly #bus: MessageBus;
  readonly #warehouse: Warehouse;

  constructor(bus: MessageBus, warehouse: Warehouse) {
    this.#bus = bus;
    this.#warehouse = warehouse;
  }

  async execute({ order }: PlaceOrder): Promise<boolean> {
    const countries: readonly string[] = Constants.Shipping.Countries;
    if (!countries.includes(order.customer.country)) {
      this.#bus.notify(new OrderRefused(order, "country"));
      return false;
    }
    if (!await this.#warehouse.take(order.lines)) {
      this.#bus.notify(new OrderRefused(order, "stock"));
      return false;
    }
    const total = this.#bus.execute(new QuoteOrder(order));
    this.#bus.notify(new OrderShipped(order, total));
    return true;
  }
}

/** @service */
export class FindLowStockHandler implements StreamCommandHandler<FindLowStock> {
  readonly #warehouse: Warehouse;

  constructor(warehouse: Warehouse) {
    this.#warehouse = warehouse;
  }

  async *execute({ below }: FindLowStock): AsyncGenerator<StockLevel> {
    for await (const level of this.#warehouse.levels()) {
      if (level.left < below) yield level;
    }
  }
}
