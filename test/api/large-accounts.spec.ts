// An account with more than 1,000 grants or holds is written apart from the others. The benchmark times the same work.
import { type Ledger, startLedger } from '../support';
import { atOnce, inOneBatch, openAccount, type TestAccount } from './calls';

const MANY = 1_100;
const PAID = { amount: 10, paid: { amount: 7, currency: 'USD' } };

let ledger: Ledger;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  await ledger.setClock('2026-01-01T00:00:00Z');
});
afterAll(() => ledger.stop());

/** Books `MANY` entries in two batches, and gives them. */
async function bookMany(account: TestAccount, type: string, fields: (n: number) => object): Promise<any[]> {
  const items = Array.from({ length: MANY }, (_, n) => ({ type, ...fields(n) }));
  const results = [
    ...(await inOneBatch(ledger, account, items.slice(0, 1_000))),
    ...(await inOneBatch(ledger, account, items.slice(1_000))),
  ];
  expect(results.filter(({ status }) => status !== 201)).toEqual([]);
  return results.map(({ entry }) => entry);
}

async function countEvents({ id }: TestAccount, type: string): Promise<number> {
  return (await ledger.sql('SELECT count(*)::int FROM events WHERE account_id = $1 AND type = $2', [id, type]))[0]
    .count;
}

it('spends all its grants at once, gives each its credits back, and reverses each', async () => {
  const account = await openAccount(ledger);
  const topups = await bookMany(account, 'topup', () => PAID);

  const spent = await account.book('consumptions', { amount: 10 * MANY });
  expect(await account.book('refunds', { entry_id: spent.id })).toMatchObject({ balance_after: 10 * MANY });
  const reversals = await bookMany(account, 'adjustment', (n) => ({ entry_id: topups[n].id, reason: 'Chargeback' }));

  expect(new Set(reversals.map(({ delta }) => delta))).toEqual(new Set([-10]));
  expect((await account.read('grants')).data).toEqual([]);
});

it('refunds debts that were repaid by as many top-ups', async () => {
  const account = await openAccount(ledger);
  const debts = await bookMany(account, 'consume', () => ({ amount: 2, overdraw: true }));
  await bookMany(account, 'topup', (n) => ({ amount: 2, priority: n % 100 }));

  await bookMany(account, 'refund', (n) => ({ entry_id: debts[n].id }));

  const left = await ledger.sql('SELECT remaining::int, count(*)::int FROM grants WHERE account_id = $1 GROUP BY 1', [
    account.id,
  ]);
  expect(left).toEqual([{ remaining: 2, count: MANY }]);
});

it('is closed with all its holds open, while another account is served', async () => {
  const [account, other] = await atOnce(2, () => openAccount(ledger, { credits: MANY }));
  for (let placed = 0; placed < MANY; placed += 100) await atOnce(100, () => account!.book('holds', { amount: 1 }));

  await Promise.all([account!.patch({ status: 'closed' }).expect(200), other!.book('consumptions', { amount: 1 })]);

  expect(await account!.read('balance')).toMatchObject({ balance: 0, held: 0 });
  expect((await account!.read('holds?status=open')).data).toEqual([]);
});

it('expires every grant that ended under one hold, once that hold lapses', async () => {
  const account = await openAccount(ledger);
  await bookMany(account, 'topup', () => ({ ...PAID, expires_at: '2026-01-02T00:00:00Z' }));
  await account.book('holds', { amount: 10 * MANY, expires_at: '2026-01-03T00:00:00Z' });

  await ledger.setClock('2026-01-02T12:00:00Z');
  expect(await account.read('balance')).toMatchObject({ balance: 10 * MANY, available: 0 });
  await ledger.setClock('2026-01-03T00:00:00Z');

  expect(await account.read('balance')).toMatchObject({ balance: 0, held: 0 });
  expect(await countEvents(account, 'expiry')).toBe(MANY);
});
