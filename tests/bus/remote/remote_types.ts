import { jetstream } from "@nats-io/jetstream";
import type { NatsConnection } from "@nats-io/transport-node";
import {
  AsyncCommand,
  type ClassFactory,
  Command,
  type Factory,
  MessageBus,
  StreamCommand,
} from "@talaria/kit";
import {
  bridgeNats,
  deadLetters,
  type DurableOptions,
} from "@talaria/kit/nats";
import {
  type Bridge,
  type BridgedMessage,
  bridgePort,
  withResult,
} from "@talaria/kit/remote";
import { jetstream as oldJetstream } from "jetstream-3.0";
import { connect as oldConnect } from "nats-3.0";

class Order {
  id = "";
}
class Quote extends Command<number> {
  static readonly messageName = "Quote";
}
class SignOut extends Command {
  static readonly messageName = "SignOut";
}
class GetOrder extends AsyncCommand<Order> {
  static readonly messageName = "GetOrder";
}
class FindOrder extends AsyncCommand<Order | undefined> {
  static readonly messageName = "FindOrder";
}
class ListOrders extends StreamCommand<Order> {
  static readonly messageName = "ListOrders";
}
class Shipped {
  static readonly messageName = "Shipped";
  id = "";
}
class Started {
  static readonly messageName = "Started";
}

declare function factoryOf<C extends new () => object>(
  type: C,
): ClassFactory<InstanceType<C>, C>;
declare const dateFactory: Factory<Date>;
declare const maybeOrderFactory: Factory<Order | undefined>;
declare const connection: NatsConnection;
declare const worker: Worker;

const bus = new MessageBus();
const send = [
  factoryOf(GetOrder),
  factoryOf(ListOrders),
  factoryOf(Shipped),
  factoryOf(Started),
  withResult(factoryOf(GetOrder), factoryOf(Order)),
  withResult(factoryOf(FindOrder), maybeOrderFactory),
  withResult(factoryOf(ListOrders), factoryOf(Order)),
];

export const bridges: Bridge[] = [
  bridgePort(bus, worker, { send }),
  bridgePort(bus, self, { receive: send }),
  bridgePort(bus, new MessageChannel().port1, { receive: send }),
  await bridgeNats(bus, connection, {
    send,
    group: "a",
    durable: { jetstream: jetstream(connection) },
  }),
];

// @ts-expect-error A synchronous command cannot be sent.
bridgePort(bus, worker, { send: [factoryOf(Quote)] });
// @ts-expect-error Nor received.
bridgeNats(bus, connection, { receive: [factoryOf(SignOut)] });

const mixed = [factoryOf(Started), factoryOf(Quote)];
// @ts-expect-error Nor hidden among events.
bridgePort(bus, worker, { send: mixed });

export const refused: BridgedMessage[] = [
  // @ts-expect-error It has no messageName.
  factoryOf(Order),
  // @ts-expect-error A class is not its factory.
  Shipped,
  // @ts-expect-error A synchronous command has no remote result.
  withResult(factoryOf(Quote), dateFactory),
  // @ts-expect-error An event has no result.
  withResult(factoryOf(Shipped), dateFactory),
  // @ts-expect-error The result is of another type.
  withResult(factoryOf(GetOrder), dateFactory),
  // @ts-expect-error The factory would refuse `undefined`.
  withResult(factoryOf(FindOrder), factoryOf(Order)),
];

const oldConnection = await oldConnect();
const oldClient = oldJetstream(oldConnection);
bridgeNats(bus, oldConnection, {
  durable: { jetstream: oldClient, ordered: [factoryOf(Shipped)] },
});
deadLetters(oldConnection, { jetstream: oldClient });
// @ts-expect-error A promise is no connection.
bridgeNats(bus, oldConnect(), {});
// @ts-expect-error A connection is no JetStream client.
bridgeNats(bus, connection, { durable: { jetstream: connection } });
// @ts-expect-error The option is `stream: { replicas }`.
bridgeNats(bus, connection, { durable: { jetstream: oldClient, replicas: 3 } });

export const publish = (options: DurableOptions) =>
  options.jetstream.publish("a");

bridgePort(bus, worker, {
  errors: [RangeError],
  context: ({ services }) => ({ order: services.tryGet(Order)?.id }),
});
// @ts-expect-error A context value is text.
bridgePort(bus, worker, { context: () => ({ user: 1 }) });
// @ts-expect-error It is no error.
bridgePort(bus, worker, { errors: [Order] });
