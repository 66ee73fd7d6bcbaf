import { SettingsFactory } from "../generated/factories.ts";

/** @shape */
export interface Settings {
  /** @dataKey PORT @integer @default 8000 */
  readonly port: number;
  /** @dataKey DATABASE @default "orders.db" */
  readonly database: string;
  /** The page's origin, where a proxy changes it. @dataKey ORIGIN */
  readonly origin?: string;
}

/** @service */
export function readSettings(): Settings {
  return SettingsFactory.create(Deno.env.toObject(), { coerce: true });
}
