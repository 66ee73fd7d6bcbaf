// What customers read, each in their own language.

import { Resources, stringsFor } from "../generated/this_assembly.ts";
import type { OrderRefused, OrderShipped } from "./messages.ts";

export function receipt({ order, total }: OrderShipped): string {
  const { Receipt } = stringsFor(order.customer.locale);
  const fields: Record<string, string> = {
    title: Receipt.Title(order.id, order.customer.name),
    lines: order.lines.map((line) => `${line.quantity} × ${line.product}`).join(
      "\n",
    ),
    total: Receipt.Total(total),
  };
  return Resources.Templates.receipt.text.replace(
    /\{(\w+)\}/g,
    (_, name) => fields[name],
  );
}

export function apology({ order, reason }: OrderRefused): string {
  const { Shopping } = stringsFor(order.customer.locale);
  const text = reason === "stock"
    ? Shopping.OutOfStock
    : Shopping.NoShipping(order.lines[0].product, order.customer.country);
  return `${order.id}: ${text}`;
}
