// What crosses between the storefront and the handlers.

import {
  FindLowStockFactory,
  OrderRefusedFactory,
  OrderShippedFactory,
  PlaceOrderFactory,
} from "../../generated/factories.ts";

const COMMANDS = [PlaceOrderFactory, FindLowStockFactory];
const EVENTS = [OrderShippedFactory, OrderRefusedFactory];

export const STOREFRONT = { send: COMMANDS, receive: EVENTS };
export const HANDLERS = { send: EVENTS, receive: COMMANDS };
