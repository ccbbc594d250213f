// A month's ranking reads only the accounts that could be on the page. These ledgers try to hide one from it.
import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { type Ledger, startLedger } from '../support';
import { atOnce, openAccount } from './calls';

type Spend = [daysAgo: number, amount: number];

const DAY = 86_400_000;
const DAYS = { daily: 1, weekly: 7, monthly: 30, all: Infinity };

let ledger: Ledger;
let today = Date.parse('2026-01-01T23:58:00Z');
const spends: { id: string; at: number; amount: number }[] = [];

beforeAll(async () => void (ledger = await startLedger({ sandbox: true })));
afterAll(() => ledger.stop());

/** Leaves the earlier accounts behind, with large sums that no longer count. */
beforeEach(() => moveOn(100));

async function moveOn(days: number) {
  today += days * DAY;
  await ledger.setClock(new Date(today).toISOString());
}

async function addAccounts(histories: Spend[][]) {
  const accounts = await atOnce(histories.length, () => openAccount(ledger));
  const added = histories.flatMap((history, n) =>
    // Tomorrow's are dated three minutes ahead.
    history.map(([ago, amount]) => ({ id: accounts[n].id, at: today + (ago < 0 ? 180_000 : -ago * DAY), amount })),
  );
  const items = added.map(({ id, at, amount }) => ({
    type: 'consume',
    account: id,
    idempotency_key: randomUUID(),
    amount,
    settled: true,
    occurred_at: new Date(at).toISOString(),
  }));
  const { body } = await ledger.api.post('/v1/batch').send({ items }).expect(200);
  expect(body.results).toMatchObject(items.map(() => ({ status: 201 })));
  spends.push(...added);
}

function ranking(days: number) {
  const sums = new Map<string, { account_id: string; total_credits_deducted: number; event_count: number }>();
  for (const { id, amount } of spends.filter(({ at }) => at > today - days * DAY + DAY / 2)) {
    const { total_credits_deducted = 0, event_count = 0 } = sums.get(id) ?? {};
    sums.set(id, {
      account_id: id,
      total_credits_deducted: total_credits_deducted + amount,
      event_count: event_count + 1,
    });
  }
  return [...sums.values()].sort(
    (a, b) => b.total_credits_deducted - a.total_credits_deducted || (a.account_id < b.account_id ? -1 : 1),
  );
}

async function expectRankings() {
  for (const [period, days] of Object.entries(DAYS)) {
    const all = ranking(days);
    for (const [page, limit] of [
      [1, 1],
      [2, 1],
      [1, 4],
      [3, 2],
      [2, 40],
      [500, 1],
    ]) {
      const { body } = await ledger.api.get('/api/admins/credits/rollup').query({ period, page, limit }).expect(200);
      const rows = all.slice((page - 1) * limit, page * limit);
      expect(body).toMatchObject({ period, page, limit, total_count: all.length, rows });
    }
  }
}

const many = (count: number, ...history: Spend[]) => Array.from({ length: count }, () => history);

it('finds the largest behind many whose consumption has just left the month', async () => {
  await addAccounts([...many(40, [30, 9_000], [0, 1]), [[29, 50]], [[0, 40]], [[3, 2]]]);
  await expectRankings();
});

it('breaks a tie by id among more equals than it looks at first', async () => {
  await addAccounts(many(50, [1, 64]));
  await expectRankings();
});

it('tells apart sums that differ by one credit in eight quadrillion', async () => {
  const nearly = (last: number) => [...many(7, [2, 1e15]).flat(), [0, 1e15 - last]] as Spend[];
  await addAccounts(Array.from({ length: 12 }, (_, n) => nearly(n)));
  await expectRankings();
});

it.each([19, 20, 21])('agrees with adding up histories in any order, as days pass (seed %d)', async (seed) => {
  const amount = fc.oneof(fc.nat(3), fc.nat(300), fc.nat(100_000));
  const history = fc.array(fc.tuple(fc.integer({ min: -1, max: 40 }), amount), { minLength: 1, maxLength: 8 });
  await addAccounts(fc.sample(history, { seed, numRuns: 80 }));
  await expectRankings();
  await moveOn(9);
  await expectRankings();
});

it('leaves read models that a replay agrees with', async () => {
  expect(await ledger.cli(['verify'])).toMatchObject({ code: 0 });
});
