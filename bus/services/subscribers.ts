// Puts the services that hear or wrap messages on a bus.

import type { Registration } from "../bus_interface.ts";
import { lineageOf, type MessageClass } from "../class_identity.ts";
import { handling } from "../events/event_router.ts";
import type { BusCore } from "../shared_routers.ts";
import type { ServiceKey } from "./key.ts";
import { ServiceRef } from "./sender.ts";

/** Classes of messages, each with the key of a service that takes it. */
export type Subscribers = [MessageClass, ServiceKey][];

export function subscribe(
  { pipeline, events }: BusCore,
  middleware: Subscribers,
  eventHandlers: Subscribers,
): Registration[] {
  return [
    ...distinct(middleware).map(([type, key]) =>
      pipeline.add({ type, service: new ServiceRef(key) })
    ),
    ...distinct(eventHandlers).map(([type, key]) => {
      const service = new ServiceRef(key);
      return events.add(
        type,
        handling(({ sender }) => service.for(sender)),
        {},
      );
    }),
  ];
}

/** A service gets a message once, however many of its classes that is of. */
function distinct(all: Subscribers): Subscribers {
  return all.filter(([type, key], index) =>
    !all.some(([other, otherKey], otherIndex) =>
      otherKey === key &&
      (other === type ? otherIndex < index : lineageOf(type).includes(other))
    )
  );
}
