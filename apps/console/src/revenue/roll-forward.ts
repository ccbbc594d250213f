import type { RevenueRow } from '../api/api';
import { type Day, firstOfMonth } from '../format/days';
import { sum } from '../format/figures';
import { keysBetween } from '../usage/buckets';

export type Figures = Omit<RevenueRow, 'key' | 'currency' | 'external_id' | 'name'>;
export type FigureName = keyof Figures;

/** In the roll-forward's order: opening + paid − earned − expired − reversed − adjusted = closing. */
export const FIGURES: Record<FigureName, string> = {
  opening: 'Opening',
  paid: 'Paid',
  earned: 'Earned',
  expired: 'Expired',
  reversed: 'Reversed',
  adjusted: 'Adjusted',
  closing: 'Closing',
};
export const FIGURE_NAMES = Object.keys(FIGURES) as FigureName[];

const NOTHING: Figures = { opening: 0, paid: 0, earned: 0, expired: 0, reversed: 0, adjusted: 0, closing: 0 };

/** Months of one currency, so that there is no way to add two currencies together. */
export interface RollForward {
  currency: string;
  months: RevenueRow[];
  total: Figures;
}

/** From the currency's first month up to today, within `year` or else the last 12. The report leaves out empty months. */
export function rollForward(report: readonly RevenueRow[], currency: string, today: Day, year?: string): RollForward {
  const own = report.filter((row) => row.currency === currency);
  const all = keysBetween('month', own[0]?.key ?? firstOfMonth(today), today).map(
    (key) => own.find((row) => row.key === key) ?? { key, currency, ...NOTHING },
  );
  const months = year ? all.filter(({ key }) => key.startsWith(year)) : all.slice(-12);
  const flow = (name: FigureName): bigint => sum(months.map((month) => month[name]));
  const total = {
    opening: months[0]?.opening ?? 0,
    paid: flow('paid'),
    earned: flow('earned'),
    expired: flow('expired'),
    reversed: flow('reversed'),
    adjusted: flow('adjusted'),
    closing: months.at(-1)?.closing ?? 0,
  };
  return { currency, months, total };
}
