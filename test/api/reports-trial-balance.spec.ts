import { Client } from 'pg';
import { eventually, type Ledger, startLedger } from '../support';
import { atOnce, createKey, invalid, openAccount, problem, tally } from './calls';

const PATH = '/v1/reports/trial-balance';

let ledger: Ledger;
beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  await ledger.setClock('2026-06-01T09:00:00Z');
});
afterAll(() => ledger.stop());

async function books(as_of?: string) {
  const { body } = await ledger.api.get(PATH).query({ as_of }).expect(200);
  expect(body.total_debits).toBe(body.total_credits);
  return Object.fromEntries(body.ledger_accounts.map(({ name, debits, credits }: any) => [name, [debits, credits]]));
}

describe('the trial balance', () => {
  const opening = { 'issued:promotional': [40, 0], 'issued:purchased': [100, 0], wallets: [0, 140] };

  it('is empty for an empty ledger', () =>
    ledger.api.get(PATH).expect(200, { ledger_accounts: [], total_debits: 0, total_credits: 0 }));

  it('has each ledger account by name, with all wallets as one', async () => {
    const [buyer, guest] = [await openAccount(ledger, { credits: 100 }), await openAccount(ledger)];
    await guest.book('topups', { amount: 40, category: 'promotional', expires_at: '2026-06-02T12:00:00Z' });
    await ledger.setClock('2026-06-01T15:00:00Z');
    const { id } = await buyer.book('consumptions', { amount: 30, occurred_at: '2026-01-01T00:00:00Z' });
    await buyer.book('refunds', { entry_id: id, amount: 10 });
    await buyer.book('adjustments', { delta: 5, reason: 'goodwill' });
    await guest.book('adjustments', { delta: -2, reason: 'correction' });

    await ledger.api.get(PATH).expect(200, {
      ledger_accounts: [
        { name: 'adjustments', debits: 5, credits: 2 },
        { name: 'consumed', debits: 0, credits: 30 },
        { name: 'issued:promotional', debits: 40, credits: 0 },
        { name: 'issued:purchased', debits: 100, credits: 0 },
        { name: 'refunded', debits: 10, credits: 0 },
        { name: 'wallets', debits: 32, credits: 155 },
      ],
      total_debits: 187,
      total_credits: 187,
    });
  });

  it('goes by the moment of recording, up to and including as_of', async () => {
    expect(await books('2026-06-01T08:59:59.999Z')).toEqual({});
    expect(await books('2026-06-01T09:00:00Z')).toEqual(opening);
    expect(await books('2026-06-01T14:59:59.999Z')).toEqual(opening);
    expect(await books('2026-06-01T15:00:00Z')).toEqual(await books());
  });

  it('has an expiry from its due time, though it is written days later', async () => {
    const before = await books();
    await ledger.setClock('2026-06-09T00:00:00Z');
    expect(await books('2026-06-02T12:00:00Z')).toEqual({ ...before, expired: [0, 38], wallets: [70, 155] });
    expect(await books('2026-06-02T11:59:59.999Z')).toEqual(before);
    expect(await books('2026-06-01T23:59:59.999Z')).toEqual(before);
    expect(await books('2026-06-01T09:00:00Z')).toEqual(opening);
  });

  it.each(['2026-06-09T00:00:00.001Z', 'yesterday', ''])('refuses as_of=%s', (as_of) =>
    ledger.api.get(PATH).query({ as_of }).expect(invalid('as_of')),
  );
});

describe('a past trial balance that needs a damaged account', () => {
  it('names the account, and is given once that is mended', async () => {
    const account = await openAccount(ledger);
    await account.book('topups', { amount: 9, expires_at: '2026-06-10T00:00:00Z' });
    const addToWallet = (credits: number) =>
      ledger.sql('UPDATE wallets SET balance = balance + $2 WHERE account_id = $1', [account.id, credits]);
    await addToWallet(1);
    await ledger.setClock('2026-06-11T00:00:00Z');

    const detail = expect.stringMatching(new RegExp(`${account.id}.*rebuil`));
    await ledger.api
      .get(PATH)
      .query({ as_of: '2026-06-10T12:00:00Z' })
      .expect(problem(503, 'unavailable', { detail }));
    await addToWallet(-1);
    expect(await books('2026-06-10T12:00:00Z')).toMatchObject({ expired: [0, 47] });
  });
});

describe('slow reports', () => {
  it('leave connections for key checks and balances', async () => {
    const account = await openAccount(ledger, { credits: 5 });
    const { api } = await createKey(ledger, ['credits:read'], { account: account.id });
    const blocker = new Client(ledger.databaseUrl);
    await blocker.connect();
    try {
      const ids = [account.id, (await openAccount(ledger)).id];
      await blocker.query('BEGIN; LOCK daily_usage');
      const reports = atOnce(20, (index) =>
        ledger.api.get('/v1/credits/summary').query({ account_id: ids[index % 2] }),
      );
      await eventually(async () => {
        const waiting = await ledger.sql(
          `SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'relation'`,
        );
        expect(waiting.length).toBeGreaterThanOrEqual(3);
      });
      await api.get(`${account.path}/balance`).expect(200);
      await api.get('/v1/credits/balance').expect(200);
      await blocker.query('ROLLBACK');
      expect(tally(await reports)).toEqual({ 200: 20 });
    } finally {
      await blocker.end();
    }
  });
});
