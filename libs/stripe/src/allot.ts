// What an invoice's lines give and take, worked out from the invoice alone.
import type { Line } from './lines';
import { inMinorUnits, shareDown, sum } from './money';
import { unbookable } from './outcome';
import { monthsOf, type Period } from './periods';

/** A line that gives credits, with the prorations of earlier periods that were billed only now. */
export interface Sold {
  readonly line: Line;
  readonly late: readonly Line[];
}

/** Time that an earlier line was paid for, and that Stripe has credited from `start` on. */
export interface Unused {
  readonly id: string;
  readonly invoice: string;
  readonly lines: readonly string[];
  readonly start: number;
  readonly quantity: number;
  /** What Stripe took off this invoice for it, with tax. */
  readonly deducted: number;
}

/** One top-up. */
export interface Allotment extends Period {
  readonly credits: number;
  /** What the price gives for this time, before late prorations. */
  readonly own: number;
  /** In the ledger's units. */
  readonly worth: number;
}

export function sortLines(lines: readonly Line[]): { trials: Line[]; sold: Sold[]; unused: Unused[] } {
  const ofKind = (...kinds: Line['kind'][]): Line[] => lines.filter(({ kind }) => kinds.includes(kind));
  const periods = ofKind('time');
  const prorations = ofKind('remaining', 'unused');
  const nextOf = ({ end, item }: Line): Line | undefined => {
    const later = periods.filter(({ start }) => start >= end);
    return later.find((line) => line.item === item) ?? later[0];
  };

  const renewed = periods.map((line) => ({ line, late: prorations.filter((late) => nextOf(late) === line) }));
  const prompt = prorations.filter((line) => !nextOf(line));
  return {
    trials: ofKind('trial'),
    sold: [...renewed, ...prompt.filter(({ kind }) => kind === 'remaining').map((line) => ({ line, late: [] }))],
    unused: [
      ...prompt.filter(({ kind }) => kind === 'unused').map((line) => unusedOf(line)),
      ...renewed.flatMap(excess),
    ],
  };
}

/** A top-up for each month. Late prorations add to the first, or take from the first ones. */
export function allotmentsOf({ line, late }: Sold, billing: Period, currency: string): Allotment[] {
  const worth = inMinorUnits(Math.max(line.net + sum(late, ({ net }) => net), 0), currency);
  let carried = sum(late, (proration) => creditsOf(proration, billing));
  const months = monthsOf(line, billing).map(({ start, end, share }) => {
    const own = creditsFor(line, share);
    const credits = Math.max(own + carried, 0);
    carried += own - credits;
    return { start, end, own, credits };
  });

  const all = sum(months, ({ credits }) => credits);
  // Money is booked only with a top-up, so what was paid for gives at least one credit.
  if (all === 0) return months.slice(0, worth > 0 ? 1 : 0).map((month) => ({ ...month, credits: 1, worth }));

  let before = 0;
  return months
    .filter(({ credits }) => credits > 0)
    .map((month) => {
      const earlier = shareDown(worth, before, all);
      before += month.credits;
      return { ...month, worth: shareDown(worth, before, all) - earlier };
    });
}

export function trialCreditsOf({ price, quantity }: Line): number {
  return Math.round((price.trial_credits ?? price.credits) * quantity);
}

/** Where a late downgrade takes more than the whole next period gives, the rest comes from the line that it credits. */
function excess({ line, late }: Sold): Unused[] {
  let lacking = -sum([line, ...late], (each) => creditsOf(each, line));
  return [...late]
    .sort((a, b) => a.start - b.start)
    .flatMap((proration) => {
      const credits = -creditsOf(proration, line);
      const taken = Math.min(credits, lacking);
      if (taken <= 0) return [];
      lacking -= taken;
      return unusedOf(proration, taken / credits);
    });
}

function unusedOf({ id, credited, start, quantity, net, tax }: Line, share = 1): Unused {
  if (!credited) throw unbookable(`${id} credits unused time, but does not name the line that billed it.`);
  const { invoice, invoice_line_items: lines } = credited;
  return { id, invoice, lines, start, quantity: quantity * share, deducted: Math.round(-(net + tax) * share) };
}

function creditsOf(line: Line, billing: Period): number {
  const credits = sum(monthsOf(line, billing), ({ share }) => creditsFor(line, share));
  return line.kind === 'unused' ? -credits : credits;
}

function creditsFor({ price, quantity }: Line, share: number): number {
  return Math.round(price.credits * quantity * share);
}
