// What customers read, each in their own language.

import { Resources, stringsFor } from "../generated/this_assembly.ts";
import type { OrderRefused, OrderShipped } from "./messages.ts";

export function receipt({ order, total }: OrderShipped): string {
  const { Receipt } = stringsFor(order.customer.locale);
  const fields: Record<string, string> = {
    title: Receipt.Title({ id: order.id, name: order.customer.name }),
    lines: order.lines.map((line) => `${line.quantity} × ${line.product}`).join(
      "\n",
    ),
    total: Receipt.Total({ amount: total }),
  };
  return Resources.Templates.receipt.text.replace(
    /\{(\w+)\}/g,
    (_, name) => fields[name],
  );
}

export function apology({ order, reason }: OrderRefused): string {
  const { Shopping } = stringsFor(order.customer.locale);
  const text = reason === "stock" ? Shopping.OutOfStock : Shopping.NoShipping({
    product: order.lines[0].product,
    country: order.customer.country,
  });
  return `${order.id}: ${text}`;
}
