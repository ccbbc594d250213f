import { ACCOUNTS, addHistory, addMembers, anyAccount, BUSY, openAccounts, openOrganization, pick } from './data';
import { compareReads, measurePaths, type Reads, ROLLUP, ROLLUP_PATH } from './reads';
import { heading, latency, row, times } from './report';
import type { Service } from './service';

const SMALL = { accounts: ACCOUNTS, members: 500 };
const LARGE = { accounts: 10 * ACCOUNTS, members: 5_000 };
const USAGE = `/v1/credits/usage?account_id=${BUSY}`;

const day = (date: Date): string => date.toISOString().slice(0, 10);

function measureReads(service: Service, { accounts, members }: typeof SMALL): Promise<Reads> {
  return measurePaths(service, {
    'a search of accounts': () => `/v1/accounts?limit=20&q=${accounts / 10 + pick(0.9 * accounts)}@example`,
    "one account's journal": () => `/v1/journal?account=${anyAccount(accounts)}`,
    "a pool's usage by day": `${USAGE}&group_by=day`,
    "a pool's summary": `/v1/credits/summary?account_id=${BUSY}`,
    "a pool's usage list": USAGE,
    "one member's usage list": () => `${USAGE}&user_id=${anyAccount(members)}`,
    [ROLLUP]: ROLLUP_PATH,
  });
}

/** A business that grows its accounts, a pool's members and its events together. */
export async function measureGrowth(service: Service): Promise<void> {
  await openOrganization(service, BUSY, SMALL.members);
  await addHistory(service, 100_000, SMALL);
  const small = await measureReads(service, SMALL);

  await openAccounts(service, SMALL.accounts, LARGE.accounts);
  await addMembers(service, BUSY, LARGE.members);
  await addHistory(service, 900_000, LARGE);
  heading('Reads at 10,000 accounts, 500 members and 100,000 events, then at ten times each');
  compareReads(small, await measureReads(service, LARGE));

  const today = new Date();
  const inMonth = (months: number, date: number): string =>
    day(new Date(Date.UTC(today.getUTCFullYear(), today.getUTCMonth() + months, date)));
  const [recent, past] = (
    await measurePaths(service, {
      recent: `/v1/reports/rollup?from=${day(new Date(today.getTime() - 29 * 86_400_000))}`,
      past: `/v1/reports/rollup?from=${inMonth(-2, 1)}&to=${inMonth(-1, 0)}`,
    })
  ).values();
  if (!recent || !past) throw new Error('A rollup was not measured');
  const ratio = past.p50 / recent.p50;
  row('the rollup of the last 30 days, at the large size', latency(recent));
  row('the rollup of a past calendar month', latency(past), times(ratio), 'at most 1.5x', ratio <= 1.5);
}
