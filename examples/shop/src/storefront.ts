import type { MessageBus } from "@talaria/kit";
import { map, merge, scan } from "rxjs";
import { OrderFactory } from "../generated/factories.ts";
import { ThisAssembly } from "../generated/this_assembly.ts";
import { apology, receipt } from "./letters.ts";
import {
  FindLowStock,
  OrderRefused,
  OrderShipped,
  PlaceOrder,
} from "./messages.ts";

/** Places the orders of a JSON file. It knows the messages, and none of their handlers. */
export async function runStorefront(
  bus: MessageBus,
  ordersFile: string,
): Promise<void> {
  const { Info, Strings } = ThisAssembly;
  console.log(`${Info.product} ${Info.informationalVersion}\n`);

  const letters = merge(
    bus.observe(OrderShipped).pipe(map(receipt)),
    bus.observe(OrderRefused).pipe(map(apology)),
  ).subscribe((letter) => console.log(letter));

  let revenue = 0;
  const takings = bus.observe(OrderShipped)
    .pipe(scan((sum, { total }) => sum + total, 0))
    .subscribe((sum) => revenue = sum);

  const orders = OrderFactory.createMany(
    JSON.parse(await Deno.readTextFile(ordersFile)),
  );
  for (const order of orders) await bus.executeAsync(new PlaceOrder(order));

  console.log(`\n${Strings.Report.Revenue({ amount: revenue })}`);
  for await (
    const { product, left } of bus.executeStream(new FindLowStock(3))
  ) {
    console.log(Strings.Report.LowStock({ product, left }));
  }
  letters.unsubscribe();
  takings.unsubscribe();
}
