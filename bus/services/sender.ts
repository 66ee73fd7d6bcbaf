import type { Bus } from "../bus_interface.ts";
import type { ServiceProvider } from "./service_provider.ts";

/** What differs between a bus and the buses of its scopes. */
export interface Sender {
  readonly bus: Bus;
  readonly services: ServiceProvider | undefined;
}
