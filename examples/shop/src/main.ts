import { MessageBus } from "@talaria/kit";
import {
  FindLowStockHandler,
  PlaceOrderHandler,
  QuoteOrderHandler,
} from "./handlers.ts";
import { FindLowStock, PlaceOrder, QuoteOrder } from "./messages.ts";
import { runStorefront } from "./storefront.ts";
import { Warehouse } from "./warehouse.ts";

const bus = new MessageBus();
const warehouse = new Warehouse();
bus.handle(QuoteOrder, new QuoteOrderHandler());
bus.handle(PlaceOrder, new PlaceOrderHandler(bus, warehouse));
bus.handle(FindLowStock, new FindLowStockHandler(warehouse));
await runStorefront(bus, Deno.args[0]);
