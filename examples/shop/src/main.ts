import { MessageBus, Services } from "@talaria/kit";
import { addServices } from "../generated/services.ts";
import { runStorefront } from "./storefront.ts";

await using services = addServices(new Services());
await runStorefront(new MessageBus({ services }), Deno.args[0]);
