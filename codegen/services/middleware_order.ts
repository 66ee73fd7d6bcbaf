import type { Diagnostics } from "../base/diagnostics.ts";
import type { Service, Wiring } from "./model.ts";

/** The middleware among the services, the outermost first. */
export function middlewareOf(services: readonly Service[]): Service[] {
  const rank = ({ order }: Service) => order ?? Number.MAX_VALUE;
  return services.filter(({ wrapped }) => wrapped.length > 0)
    .sort((left, right) => rank(left) - rank(right));
}

/** The names of files must not decide which of two runs inside the other. */
export function checkMiddlewareOrder(
  services: readonly Service[],
  diagnostics: Diagnostics,
): void {
  const all = middlewareOf(services);
  for (const [index, service] of all.entries()) {
    if (!Number.isFinite(service.order ?? 0)) {
      diagnostics.error(service.place, {
        code: "service-middleware-order",
        message: `Cannot order ${service.name}: its @order is no number`,
        hint: "Write a number alone, such as `@order 10`.",
      });
    }
    const rival = all.slice(0, index).find((other) =>
      (other.order === undefined || service.order === undefined ||
        other.order === service.order) &&
      other.wrapped.some((left) =>
        service.wrapped.some((right) => overlap(left, right))
      )
    );
    if (!rival) continue;
    diagnostics.error(service.place, {
      code: "service-middleware-order",
      message:
        `Cannot order ${rival.name} and ${service.name}: both wrap the same messages`,
      hint:
        "Give each an `@order` of its own, such as `@order 10`. The lower is further out.",
    });
  }
}

function overlap(left: Wiring, right: Wiring): boolean {
  return !left.symbol || !right.symbol || left.bases!.includes(right.symbol) ||
    right.bases!.includes(left.symbol);
}
