import type { UsageSum } from '../api/api';
import type { Cell } from '../csv/to-csv';
import { groupedDecimal, sumCosts } from '../format/figures';

/** What a row of usage has besides its whole credits. A key that may not see one, or an upgrade under way, leaves it out. */
export const DETAILS = {
  cost: 'Exact cost',
  input_tokens: 'Input tokens',
  cached_input_tokens: 'Cached tokens',
  output_tokens: 'Output tokens',
  base_cost: 'Base cost',
  margin: 'Margin',
} as const;

export type Detail = keyof typeof DETAILS;
export type Details = Partial<Record<Detail, string | number | bigint | null>>;

const NAMES = Object.keys(DETAILS) as Detail[];

export function totalOf(rows: readonly Details[]): Details {
  const given = NAMES.map((name) => [name, rows.flatMap((row) => row[name]?.toString() ?? [])] as const);
  return Object.fromEntries(given.map(([name, figures]) => [name, figures.length > 0 ? sumCosts(figures) : null]));
}

/** Those that say something: a count of no tokens does not. */
export function detailsOf(row: Details): Detail[] {
  return NAMES.filter((name) => row[name] != null && !(name.endsWith('tokens') && Number(row[name]) === 0));
}

export function written(row: Details, name: Detail): string | undefined {
  const figure = row[name];
  return figure == null ? undefined : groupedDecimal(String(figure));
}

/** What bars and shares go by. A whole credit lands on whichever call tips it over, so the exact cost is the truer. */
export function sizeOf({ cost, consumed }: Details & Pick<UsageSum, 'consumed'>): number {
  return Number(cost ?? consumed);
}

export function csvColumns(keyColumn: string): Record<string, (row: UsageSum) => Cell> {
  const decimal = (figure: Details[Detail]): Cell => (figure == null ? null : { decimal: String(figure) });
  return {
    [keyColumn]: ({ key }) => key,
    consumed: ({ consumed }) => consumed,
    event_count: ({ event_count }) => event_count,
    ...Object.fromEntries(NAMES.map((name) => [name, (row: UsageSum) => decimal(row[name])])),
  };
}
