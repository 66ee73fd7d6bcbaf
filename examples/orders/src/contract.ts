// What the server and the page share.

import type { CodedIssue } from "@talaria/kit";
import { withResult } from "@talaria/kit/http";
import {
  GetOverviewFactory,
  OrderFactory,
  OverviewFactory,
  PlaceOrderFactory,
  StockChangedFactory,
} from "../generated/factories.ts";
import { lookupString } from "../generated/this_assembly.ts";
import { OutOfStock } from "./messages.ts";

export const commands = [
  withResult(GetOverviewFactory, OverviewFactory),
  withResult(PlaceOrderFactory, OrderFactory),
];
export const errors = [OutOfStock];
export const events = [StockChangedFactory];

export function describe(issue: CodedIssue, locale: string): string {
  return lookupString(`issue.${issue.code}`, issue.params, locale) ??
    issue.message;
}
