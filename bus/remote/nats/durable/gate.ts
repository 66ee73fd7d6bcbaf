// An event that ends the process takes along all that run beside it, in any
// class and on any bridge. So that it can be told from them, events whose try
// has died run with fewer and fewer others, and at last alone.

/** A try that has run this long keeps no other waiting: it may have hung. */
const PATIENCE = 30_000;
const RECHECK = 1000;

/** How much of the process a try needs: nothing, up to all that suspects share, or all. */
export type Need = number | "alone";

/** One try, as it waits or runs. */
export interface Ticket {
  readonly need: Need;
  startedAt: number;
  admit: (() => void) | undefined;
}

const running = /* @__PURE__ */ new Set<Ticket>();
const waiting = /* @__PURE__ */ new Set<Ticket>();
/** How many of both want to be alone. With none, an ordinary try just starts. */
let loners = 0;
let timer: ReturnType<typeof setTimeout> | undefined;

export function ticketFor(need: Need): Ticket {
  return { need, startedAt: 0, admit: undefined };
}

/** Gives a promise where the try has to wait. `leave` must follow. */
export function enter(ticket: Ticket): Promise<void> | undefined {
  if (ticket.need === 0 && loners === 0) return start(ticket);
  if (ticket.need === "alone") loners++;
  waiting.add(ticket);
  return new Promise((resolve) => {
    ticket.admit = resolve;
    admitWaiting();
  });
}

/** Ends a try, or its wait. */
export function leave(ticket: Ticket): void {
  if (!running.delete(ticket) && !waiting.delete(ticket)) return;
  if (ticket.need === "alone") loners--;
  ticket.admit?.();
  if (timer !== undefined) admitWaiting();
}

function start(ticket: Ticket): undefined {
  ticket.startedAt = performance.now();
  running.add(ticket);
  ticket.admit?.();
}

function admitWaiting(): void {
  const since = performance.now() - PATIENCE;
  const needs = [...running].filter(({ startedAt }) => startedAt > since)
    .map(({ need }) => need);
  let isEmpty = needs.length === 0;
  let taken = needs.reduce<number>((sum, need) => sum + shareOf(need), 0);
  let isSuspectWaiting = false;
  for (const ticket of needs.includes("alone") ? [] : waiting) {
    const { need } = ticket;
    if (need !== 0 && (isSuspectWaiting || taken + shareOf(need) > 1)) {
      isSuspectWaiting = true;
      continue;
    }
    // Those behind it wait too, or the process would never be empty.
    if (need === "alone" && !isEmpty) break;
    waiting.delete(ticket);
    start(ticket);
    if (need === "alone") break;
    isEmpty = false;
    taken += need;
  }
  clearTimeout(timer);
  timer = waiting.size > 0 ? setTimeout(admitWaiting, RECHECK) : undefined;
}

function shareOf(need: Need): number {
  return need === "alone" ? 1 : need;
}
