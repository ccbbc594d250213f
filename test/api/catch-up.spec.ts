import { type Ledger, startLedger } from '../support';
import { atOnce, openAccount } from './calls';

let ledger: Ledger;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  await ledger.setClock('2026-01-01T00:00:00Z');
});
afterAll(() => ledger.stop());

it('catches up a long backlog in several transactions, and only then carries out a command', async () => {
  await ledger.api.put('/v1/plans/free').send({ monthly_credits: 100 }).expect(200);
  const [idle, other] = await atOnce(2, (index) =>
    openAccount(ledger, index === 0 ? { plan: 'free' } : { credits: 5 }),
  );
  await ledger.setClock('2126-01-01T00:00:00Z');

  const entries = await Promise.all([idle!, other!].map((account) => account.book('consumptions', { amount: 1 })));

  // The first top-up, then an expiry and a refill for each of 1,200 months.
  expect(entries).toMatchObject([{ sequence: 2402, balance_after: 99 }, { balance_after: 4 }]);
  const [{ most }] = await ledger.sql(
    `SELECT max(refills)::int AS most FROM (
       SELECT count(*) AS refills FROM events WHERE type = 'period_ended' GROUP BY xmin::text
     ) AS transactions`,
  );
  expect(most).toBeLessThanOrEqual(1000);
});
