// Takes an invoice's credits back, or returns them. What each month has lost is worked out afresh from all that is
// known of the invoice, so it does not depend on the order in which that became known.
import type { Unused } from './allot';
import { causeOf, type Claim } from './claim';
import { type Entry, isLedgerError } from './client';
import { shareDown, sum } from './money';
import { type Cause, type Labels, type Sale, worthOf } from './sale';

/** A top-up of the invoice, and how many of its credits should stand reversed. */
interface Due {
  readonly month: Entry;
  readonly credits: number;
}

/** A claim that is first heard of when it is undone is still taken and given back, as it would have been in order. */
export async function claimInvoice(sale: Sale, claim: Claim): Promise<void> {
  const cause = causeOf(claim);
  await settleFor(sale, cause);
  if (claim.undone) await settleFor(sale, { ...cause, labels: { ...cause.labels, stripe_undone: 'true' } });
}

export function reverseUnused(sale: Sale, { id, lines, start, quantity }: Unused): Promise<void> {
  const labels = {
    stripe_unused: id,
    stripe_unused_lines: lines.filter((line) => monthsOf(sale, line).length > 0).join(' '),
    stripe_unused_start: String(start),
    stripe_unused_quantity: String(quantity),
  };
  return labels.stripe_unused_lines ? settleFor(sale, { id, labels }) : Promise.resolve();
}

/** The top-ups that a line gave, earliest first. */
export function monthsOf(sale: Sale, line: string): Entry[] {
  return sale.topUps.filter(({ metadata }) => metadata.stripe_line === line);
}

function settleFor(sale: Sale, cause: Cause): Promise<void> {
  const returning = (month: Entry): Cause => ({ ...cause, labels: { ...cause.labels, stripe_returns: month.id } });

  return sale.settle(async () => {
    const recorded = sale.steps.map(({ metadata }) => metadata);
    const dues = duesOf(sale, [...recorded, cause.labels]);

    for (const { month, credits } of dues) {
      const returned = sale.topUps.filter(({ metadata }) => metadata.stripe_returns === month.id);
      const topUps = [month, ...returned].reverse();
      const reversals = topUps.flatMap((topUp) => sale.reversalsOf(topUp));
      const taken = sum(reversals, (reversal) => reversal.credits) - sum(returned, ({ delta }) => delta);

      if (taken < credits && (await sale.reverse(topUps, credits - taken, cause))) return true;
      if (taken > credits) {
        const worth = sum(reversals, (reversal) => reversal.worth) - sum(returned, ({ paid }) => paid?.amount ?? 0);
        return sale.giveBack(month, taken - credits, Math.max(worth - worthOf(month, credits), 0), returning(month));
      }
    }

    const isCause = (labels: Labels): boolean =>
      Object.entries(cause.labels).every(([name, value]) => labels[name] === value);
    if (!dues[0] || recorded.some(isCause)) return false;
    // It moves no credits now, but may once another claim is undone, and only an entry can remember it. So one
    // worthless credit is given, which the next step takes.
    return sale.giveBack(dues[0].month, 1, 0, returning(dues[0].month)).catch((error: unknown) => {
      if (!isLedgerError(error, 'account_closed')) throw error;
      return false;
    });
  });
}

/** Each line loses its unused time, and then the claims' share of it, the latest months first. */
function duesOf(sale: Sale, known: readonly Labels[]): Due[] {
  const undone = new Set(known.filter((labels) => labels.stripe_undone).map((labels) => labels.stripe_claim));
  const open = distinct(known, 'stripe_claim').filter((labels) => !undone.has(labels.stripe_claim));
  const claimed = sum(open, (labels) => Number(labels.stripe_amount));
  const unused = distinct(known, 'stripe_unused').sort(
    (a, b) => Number(a.stripe_unused_start) - Number(b.stripe_unused_start),
  );

  return distinct(known, 'stripe_line').flatMap(({ stripe_line: line = '', stripe_total }) => {
    const months = monthsOf(sale, line).reverse();
    const ofLine = unused.filter((labels) => labels.stripe_unused_lines?.split(' ').includes(line));
    const given = sum(months, ({ delta }) => delta);
    let share = shareDown(given, claimed, Math.max(Number(stripe_total), claimed, 1));

    return months.map((month) => {
      const lost = unusedOf(month, ofLine);
      const taken = Math.min(share, month.delta - lost);
      share -= taken;
      return { month, credits: lost + taken };
    });
  });
}

/** Each of the line's units is lost once, from the earliest time that it was credited. */
function unusedOf({ delta, metadata }: Entry, unused: readonly Labels[]): number {
  const [start, end] = [Number(metadata.stripe_start), Number(metadata.stripe_end)];
  const quantity = Number(metadata.stripe_quantity);
  let [left, share] = [quantity, 0];
  for (const labels of unused) {
    const units = Math.min(left, Number(labels.stripe_unused_quantity));
    const seconds = end - Math.max(start, Number(labels.stripe_unused_start));
    if (units > 0 && seconds > 0) share += (units / quantity) * (seconds / (end - start));
    left -= units;
  }
  return Math.min(Math.round(Number(metadata.stripe_credits) * share), delta);
}

/** One set of labels for each value of that name. */
function distinct(known: readonly Labels[], name: string): Labels[] {
  return [...new Map(known.filter((labels) => labels[name]).map((labels) => [labels[name], labels])).values()];
}
