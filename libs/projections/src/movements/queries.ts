import type { Sql } from '@app/database';
import type { EntryType } from '@app/domain';
import type { DayRange } from '../usage/part-days';

export type Movements = Readonly<Record<Exclude<EntryType, 'consume'>, bigint>>;

/** The sum of each type of entry that took effect on these days. */
export async function readMovements(sql: Sql, accountId: string, { from, to }: Required<DayRange>): Promise<Movements> {
  const rows = await sql.query<{ type: EntryType; delta: bigint }>(
    'SELECT type, sum(delta) AS delta FROM daily_movements WHERE account_id = $1 AND day BETWEEN $2 AND $3 GROUP BY type',
    [accountId, from, to],
  );
  const sum = (type: EntryType): bigint => rows.find((row) => row.type === type)?.delta ?? 0n;
  return { topup: sum('topup'), refund: sum('refund'), adjustment: sum('adjustment'), expiry: sum('expiry') };
}
