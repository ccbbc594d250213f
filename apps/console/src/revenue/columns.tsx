import type { ReactNode } from 'react';
import type { RevenueRow } from '../api/api';
import type { Cell } from '../csv/to-csv';
import type { Figure } from '../format/figures';
import { majorUnits, moneyFigure } from '../format/money';
import type { Column } from '../ui/table';
import { Muted } from '../ui/values';
import { FIGURE_NAMES, FIGURES, type RollForward } from './roll-forward';

function figure(amount: Figure, currency: string): ReactNode {
  return amount ? moneyFigure({ amount, currency }) : <Muted />;
}

/** With a roll-forward they have its totals. */
export function figureColumns(of?: RollForward): Column<RevenueRow>[] {
  return FIGURE_NAMES.map((name) => ({
    title: FIGURES[name],
    kind: 'figure',
    minor: name !== 'closing',
    cell: (row) => figure(row[name], row.currency),
    total: of && figure(of.total[name], of.currency),
  }));
}

/** In whole units, as on the page. */
export const CSV_FIGURES: Record<string, (row: RevenueRow) => Cell> = {
  currency: (row) => row.currency,
  ...Object.fromEntries(
    FIGURE_NAMES.map((name) => [
      name,
      (row: RevenueRow) => ({ decimal: majorUnits({ amount: row[name], currency: row.currency }) }),
    ]),
  ),
};
