// The shop's handlers, in a worker.

import { MessageBus, Services } from "@talaria/kit";
import { bridgePort } from "@talaria/kit/remote";
import { addServices } from "../../generated/services.ts";
import { HANDLERS } from "./contract.ts";

const bus = new MessageBus({ services: addServices(new Services()) });
bridgePort(bus, self, HANDLERS);
