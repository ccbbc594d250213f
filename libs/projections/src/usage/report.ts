import type { Sql } from '@app/database';
import type { Exact } from '@app/domain';
import { GROUP_KEYS, type Grouping, type GroupPage, type LabelGrouping, paged, type UsageGroup } from './grouping';
import type { DayRange } from './part-days';
import { ONE_CREDIT, SUMS } from './sums';

/** Which consumptions count. A label combines with the account, the model and the days alone. */
export interface ReportFilter extends DayRange {
  readonly accountId?: string;
  readonly model?: string;
  readonly agent_id?: string;
  readonly price?: string;
  readonly label?: readonly [key: string, value: string];
}

export interface ReportGroup extends UsageGroup {
  readonly cost: Exact;
  readonly input_tokens: bigint;
  readonly cached_input_tokens: bigint;
  readonly output_tokens: bigint;
  /** How many consumptions have a base cost. The next two are sums over those. */
  readonly marked_up: bigint;
  readonly base_cost: Exact;
  readonly margin: Exact;
}

type ReportPage = GroupPage<Grouping | LabelGrouping>;
type Bind = (value: unknown) => string;

/** The columns of `daily_usage` that `ledger_usage` counts one at a time, with the dimension of each. */
const DIMENSIONS = { model: 'model', agent_id: 'agent', price: 'price' } as const;
type Column = keyof typeof DIMENSIONS;
const COLUMNS = Object.keys(DIMENSIONS) as Column[];

const sums = (sign = ''): string => SUMS.map((name) => `${sign}sum(${name}) AS ${name}`).join(', ');

export function readUsageReport(sql: Sql, filter: ReportFilter, page: ReportPage): Promise<ReportGroup[]> {
  const parameters: unknown[] = [];
  const groups = groupsOf(filter, page.by, (value) => `$${parameters.push(value)}`);
  const figures = `
    SELECT key, consumed, event_count::bigint, consumed * ${ONE_CREDIT} + uncharged AS cost,
      input_tokens, cached_input_tokens, output_tokens, marked_up, base_cost, margin
    FROM (${groups}) AS sums WHERE event_count > 0`;
  return sql.query(...paged([figures, parameters], page));
}

/** Whether grouping by the label would add up more than so many rows. It reads no more than that to tell. */
export async function hasMoreRowsThan(sql: Sql, filter: ReportFilter, label: string, most: number): Promise<boolean> {
  const parameters: unknown[] = [];
  const rows = labelRows({ ...filter, model: undefined }, label, (value) => `$${parameters.push(value)}`);
  return (await sql.query(`SELECT day FROM ${rows} OFFSET ${most} LIMIT 1`, parameters)).length > 0;
}

export function labelOf(by: Grouping | LabelGrouping): string | undefined {
  return by.startsWith('label:') ? by.slice('label:'.length) : undefined;
}

function groupsOf(filter: ReportFilter, by: ReportPage['by'], bind: Bind): string {
  const grouped = (key: string, rows: string): string => `SELECT ${key} AS key, ${sums()} FROM ${rows} GROUP BY 1`;
  // Some tables have no rows for the consumptions with no key. Those are what the others leave of the whole.
  const withRest = (key: string, rows: string): string => `
    ${grouped(key, rows)} UNION ALL
    SELECT NULL, ${sums()} FROM (
      SELECT ${sums()} FROM ${usageRows(filter, undefined, bind)} UNION ALL SELECT ${sums('-')} FROM ${rows}
    ) AS rest`;

  const label = labelOf(by);
  if (label !== undefined) return withRest('value', labelRows(filter, label, bind));
  const key = GROUP_KEYS[by as Grouping];
  if (filter.label)
    return grouped(key, `${labelRows(filter, filter.label[0], bind)} AND value = ${bind(filter.label[1])}`);
  if (by === 'member') return withRest(key, `member_usage ${where(filter, bind)}`);

  const rows = usageRows(
    filter,
    COLUMNS.find((column) => column === key),
    bind,
  );
  return by === 'price' ? withRest(key, `${rows} AND price IS NOT NULL`) : grouped(key, rows);
}

function labelRows(filter: ReportFilter, label: string, bind: Bind): string {
  return `${filter.accountId ? 'label_usage' : 'ledger_labels'} ${where(filter, bind)} AND label = ${bind(label)}`;
}

/** The totals over all accounts serve a question about one column. One about more reads each account's own sums. */
function usageRows(filter: ReportFilter, groupedBy: Column | undefined, bind: Bind): string {
  const [column = 'model', another] = COLUMNS.filter((name) => name === groupedBy || filter[name] !== undefined);
  const totals = `(SELECT key AS ${column}, * FROM ledger_usage WHERE dimension = '${DIMENSIONS[column]}') AS totals`;
  return `${filter.accountId || another ? 'daily_usage' : totals} ${where(filter, bind)}`;
}

function where({ accountId, from = '-infinity', to = 'infinity', ...filter }: ReportFilter, bind: Bind): string {
  return [
    `WHERE day BETWEEN ${bind(from)} AND ${bind(to)}`,
    ...(accountId ? [`account_id = ${bind(accountId)}`] : []),
    ...COLUMNS.filter((name) => filter[name] !== undefined).map((name) => `${name} = ${bind(filter[name])}`),
  ].join(' AND ');
}
