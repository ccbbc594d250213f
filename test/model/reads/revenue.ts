import { DAY, dayOf, midnightBefore, monthOf } from '../naive/calendar';
import { reach } from '../naive/outcomes';
import { rollForward } from '../naive/revenue';
import type { Account, World } from '../naive/state';
import { readList, type Run } from '../run';
import { aPastInstant } from '../steps/choices';
import { aLimit } from './account';

const REPORT = '/v1/reports/revenue';

/** The report's rows for the days from `firstDay` to `lastDay`, or to today if that is sooner. */
function revenueRows(world: World, groupBy: string, firstDay: number, lastDay: number) {
  const until = Math.min(lastDay, midnightBefore(world.now)) + DAY;
  if (groupBy === 'account') {
    const accounts = world.accounts.toSorted((a, b) => (a.id < b.id ? -1 : 1));
    return accounts.flatMap((account) =>
      rollForward(account.id, [account], firstDay, until).map((row) => ({
        ...row,
        external_id: account.externalId,
        name: account.name,
      })),
    );
  }
  const days = Array.from({ length: (until - firstDay) / DAY }, (_, i) => firstDay + i * DAY);
  const keyOf = groupBy === 'day' ? dayOf : monthOf;
  const starts = days.filter((day) => day === firstDay || keyOf(day) !== keyOf(day - DAY));
  return starts.flatMap((start, i) => rollForward(keyOf(start), world.accounts, start, starts[i + 1] ?? until));
}

const openingDay = (world: World) =>
  midnightBefore(Math.min(world.now, ...world.accounts.flatMap(({ grants }) => grants[0]?.createdAt ?? [])));

export function readRevenue(run: Run, near: Account) {
  const { dice, world } = run;
  const group_by = dice.pick(['month', 'day', 'account']);
  const firstDay = midnightBefore(aPastInstant(run, near));
  const lastDay = firstDay + dice.int(0, group_by === 'day' ? 20 : 200) * DAY;
  const [hasFrom, hasTo] = [group_by === 'day' || dice.chance(70), group_by === 'day' || dice.chance(70)];
  const rows = revenueRows(world, group_by, hasFrom ? firstDay : openingDay(world), hasTo ? lastDay : Infinity);
  const days = { from: hasFrom ? dayOf(firstDay) : undefined, to: hasTo ? dayOf(lastDay) : undefined };
  return readList(run, REPORT, { group_by, ...days, limit: aLimit(run, rows.length) }, rows);
}

/** Reads every month, and holds those that have ended to what the service itself said of them before. */
export async function readClosedMonths(run: Run): Promise<void> {
  const { world, closedMonths } = run;
  run.focus = [];
  const rows = await readList(run, REPORT, { limit: 1000 }, revenueRows(world, 'month', openingDay(world), Infinity));
  const rowsBefore = (month: string) => rows.filter(({ key }) => key < month);
  expect(rowsBefore(closedMonths.before)).toEqual(closedMonths.rows);
  if (closedMonths.rows.length > 0) reach({ world }, 'revenue of an ended month read again');
  run.closedMonths = { before: monthOf(world.now), rows: rowsBefore(monthOf(world.now)) };
  for (const row of rows) {
    if (row.expired > 0) reach({ world }, 'worth expired');
    if (row.reversed > 0) reach({ world }, 'worth reversed');
    if (row.adjusted > 0) reach({ world }, 'worth adjusted');
    if (row.earned < 0) reach({ world }, 'earnings taken back');
  }
}
