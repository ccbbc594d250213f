import type { BulkInsert } from '@app/database';
import { consumedBy, type Day, dayOf, daysBetween, type EventOf } from '@app/domain';
import type { Change, Projection } from '../projection';
import { upsert } from '../upsert';

/** How far back from its last day a row of `rollups` reaches. The SQL functions that read it have the same figure. */
export const ROLLUP_DAYS = 31;
/** How many months before that of its last day it keeps. `add_monthly` has the same figure. */
export const ROLLUP_MONTHS = 120;

export function monthsBetween(first: Day, last: Day): number {
  const number = (day: Day): number => 12 * Number(day.slice(0, 4)) + Number(day.slice(5, 7));
  return number(last) - number(first);
}

// More consumption on the same last day, which is nearly every write, leaves the earlier sums as they are.
function merge(figure: 'consumed' | 'count'): string {
  const [last, earlier, monthly] = [`last_day_${figure}`, `earlier_${figure}`, `monthly_${figure}`];
  return `
    ${last} = CASE WHEN old.last_day >= excluded.last_day THEN old.${last} ELSE 0 END
            + CASE WHEN excluded.last_day >= old.last_day THEN excluded.${last} ELSE 0 END,
    ${earlier} = CASE WHEN excluded.last_day = old.last_day AND excluded.${earlier} IS NULL THEN old.${earlier}
      ELSE add_earlier(old.last_day, old.${last}, old.${earlier}, excluded.last_day, excluded.${last}, excluded.${earlier})
    END,
    ${monthly} = CASE WHEN excluded.last_day = old.last_day AND excluded.${monthly} IS NULL THEN old.${monthly}
      ELSE add_monthly(old.last_day, old.${last}, old.${monthly}, excluded.last_day, excluded.${last}, excluded.${monthly})
    END`;
}

/** By the month, as 2026-01. The sums are text, because JSON would round them on their way. */
type Monthly = Record<string, string>;

interface Totals {
  readonly account_id: string;
  readonly consumed: bigint;
  readonly event_count: number;
  readonly last_day: Day;
  readonly last_day_consumed: bigint;
  readonly last_day_count: number;
  readonly earlier_consumed: bigint[] | undefined;
  readonly earlier_count: bigint[] | undefined;
  readonly monthly_consumed: Monthly | undefined;
  readonly monthly_count: Monthly | undefined;
}

const intoRollups = upsert<Totals>({
  table: 'rollups',
  columns: {
    account_id: 'uuid',
    consumed: 'numeric',
    event_count: 'bigint',
    last_day: 'date',
    last_day_consumed: 'numeric',
    last_day_count: 'bigint',
    earlier_consumed: 'numeric[]',
    earlier_count: 'numeric[]',
    monthly_consumed: 'jsonb',
    monthly_count: 'jsonb',
  },
  key: ['account_id'],
  add: ['consumed', 'event_count'],
  raise: ['last_day'],
  set: `${merge('consumed')}, ${merge('count')}`,
});

interface Spend {
  readonly day: Day;
  readonly amount: bigint;
}

export class RollupProjection implements Projection {
  private readonly spends = new Map<string, Spend[]>();

  apply({ event }: Change): void {
    if (event.type !== 'consume') return;
    const spend = { day: dayOf(event.data.occurred_at), amount: BigInt(consumedBy(event)) };
    const spends = this.spends.get(event.account_id);
    if (spends) spends.push(spend);
    else this.spends.set(event.account_id, [spend]);
  }

  inserts(): BulkInsert[] {
    return [intoRollups([...this.spends].map(([id, spends]) => rollupRow(id, spends)))];
  }
}

/**
 * Release 0.1.0 kept every month. Adding nothing to an earlier day has `add_monthly` drop the old ones, and an account
 * that has any has a consumption on such a day.
 */
export function dropOldMonths(consumptions: readonly EventOf<'consume'>[]): BulkInsert {
  const firstDays = new Map<string, Day>();
  for (const { account_id, data } of consumptions) {
    const day = dayOf(data.occurred_at);
    if (day <= (firstDays.get(account_id) ?? day)) firstDays.set(account_id, day);
  }
  return intoRollups(Array.from(firstDays, ([id, last_day]) => ({ ...rollupRow(id, []), last_day })));
}

function rollupRow(account_id: string, spends: readonly Spend[]): Totals {
  const last_day = spends.reduce((last, { day }) => (day > last ? day : last), '');
  const onLastDay = spends.filter(({ day }) => day === last_day);
  const earlier = spends.filter(({ day }) => day < last_day);
  const inMonths = earlier.filter(({ day }) => monthsBetween(day, last_day) <= ROLLUP_MONTHS);
  return {
    account_id,
    consumed: sum(spends),
    event_count: spends.length,
    last_day,
    last_day_consumed: sum(onLastDay),
    last_day_count: onLastDay.length,
    earlier_consumed: runningSums(last_day, earlier, ({ amount }) => amount),
    earlier_count: runningSums(last_day, earlier, () => 1n),
    monthly_consumed: monthlySums(inMonths, ({ amount }) => amount),
    monthly_count: monthlySums(inMonths, () => 1n),
  };
}

function sum(spends: readonly Spend[]): bigint {
  return spends.reduce((total, { amount }) => total + amount, 0n);
}

/** The sums over the 31, 30, 29… days before `lastDay`. Where all would be 0 there is no array. */
function runningSums(lastDay: Day, spends: readonly Spend[], figure: (spend: Spend) => bigint): bigint[] | undefined {
  if (spends.length === 0) return undefined;
  const byAge = new Map<number, bigint>();
  for (const spend of spends) {
    const age = daysBetween(spend.day, lastDay);
    byAge.set(age, (byAge.get(age) ?? 0n) + figure(spend));
  }
  let running = 0n;
  const sums = Array.from({ length: ROLLUP_DAYS }, (_, n) => (running += byAge.get(n + 1) ?? 0n));
  return running > 0n ? sums.reverse() : undefined;
}

function monthlySums(spends: readonly Spend[], figure: (spend: Spend) => bigint): Monthly | undefined {
  if (spends.length === 0) return undefined;
  const sums: Monthly = {};
  for (const spend of spends) {
    const month = spend.day.slice(0, 7);
    sums[month] = `${BigInt(sums[month] ?? 0) + figure(spend)}`;
  }
  return sums;
}
