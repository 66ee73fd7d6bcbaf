import type { Bus } from "../../../bus_interface.ts";
import { classOf, nameOf } from "../../../class_identity.ts";
import type { Bridge } from "../../bridge.ts";
import type { Operation } from "../contract.ts";
import { Calls } from "./calls.ts";
import { type HttpBridgeOptions, readClientSettings } from "./options.ts";

/** @ignore Documented in the main module. */
type Executing = Pick<Bus, "executeAsync" | "executeStream">;

/** Sends commands to one server, with the two methods that a bus has for it. */
export interface HttpClient extends Bridge, Executing {}

/**
 * Sends the listed commands as {@linkcode bridgeHttp} does, for a page that has
 * no other use for a bus, and so need not bundle one.
 *
 * @example
 * ```ts
 * import { AsyncCommand } from "@talaria/kit/messages";
 * import { httpClient } from "@talaria/kit/http";
 * import { assertEquals } from "@std/assert";
 *
 * class Count extends AsyncCommand<number> {
 *   static readonly messageName = "shop.Count";
 * }
 * // `deno task gen` writes the real one, which validates.
 * const CountFactory = { type: Count, create: () => new Count(), encode: () => ({}), jsonSchema: () => ({}) };
 *
 * const shop = httpClient("http://localhost/api", {
 *   send: [CountFactory],
 *   fetch: () => Response.json(3),
 * });
 * assertEquals(await shop.executeAsync(new Count()), 3);
 * ```
 */
export function httpClient(
  url: string | URL,
  options: HttpBridgeOptions,
): HttpClient {
  const settings = readClientSettings(url, options);
  const calls = new Calls(settings);

  function find(given: object, isStream: boolean): [Operation, object] {
    const command = typeof given === "function"
      ? new (given as new () => object)()
      : given;
    const type = classOf(command);
    const operation = settings.operations.find((each) => each.type === type);
    if (operation?.isStream === isStream) return [operation, command];
    throw new TypeError(
      `Cannot execute ${nameOf(type)}: send lists no such ${
        isStream ? "StreamCommand" : "AsyncCommand"
      }`,
    );
  }

  return {
    ...calls.bridge,
    executeAsync: async (command, options) =>
      await calls.execute(...find(command, false), options?.signal) as never,
    executeStream: (command, options) =>
      calls.stream(...find(command, true), options?.signal) as never,
  };
}
