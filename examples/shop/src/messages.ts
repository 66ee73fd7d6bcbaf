import { AsyncCommand, Command, StreamCommand } from "@talaria/kit/messages";
import type { Order } from "./model.ts";

/** What an order costs, shipping included. */
export class QuoteOrder extends Command<number> {
  constructor(readonly order: Order) {
    super();
  }
}

/** Ships an order or turns it down, and tells which. */
export class PlaceOrder extends AsyncCommand<boolean> {
  static readonly messageName = "shop.PlaceOrder";

  constructor(readonly order: Order) {
    super();
  }
}

export interface StockLevel {
  product: string;
  left: number;
}

/** The products of which fewer than `below` are left. */
export class FindLowStock extends StreamCommand<StockLevel> {
  static readonly messageName = "shop.FindLowStock";

  constructor(readonly below: number) {
    super();
  }
}

export class OrderShipped {
  static readonly messageName = "shop.OrderShipped";

  constructor(readonly order: Order, readonly total: number) {}
}

export class OrderRefused {
  static readonly messageName = "shop.OrderRefused";

  constructor(readonly order: Order, readonly reason: "stock" | "country") {}
}
