import { openAccount } from '../api/calls';
import { createRole, runCli } from '../support';
import { type Harness, startHarness } from './harness';
import { patiently } from './patience';
import { createPair, type Pair } from './rig/pair';
import { cancelAndFailOver, cancelAndRejoin, failOver, loseStandby, visitStandby } from './standby-faults';

let pair: Pair;
let harness: Harness;

beforeAll(async () => {
  pair = await createPair();
  const role = await createRole(pair.primary.url);
  const migrated = await runCli(['migrate', '--serve-as', role.name], { env: { DATABASE_URL: pair.primary.url } });
  expect(migrated).toMatchObject({ code: 0 });
  const readUrl = Object.assign(new URL(role.url), { port: new URL(pair.readUrl).port });
  harness = await startHarness('Failover', role.url, { DATABASE_READ_URL: readUrl.href });
});
afterAll(async () => {
  await harness?.stop();
  await pair?.remove();
});

describe('two servers on PostgreSQL 15 with a synchronous standby, as a role that owns nothing', () => {
  it('read reports and the journal from the standby, and accounts from the primary', async () => {
    const ledger = harness.ledger();
    const read = async (path: string) => (await ledger.api.get(path).expect(200)).body;
    const inRollup = async (id: string) =>
      (await read('/v1/reports/rollup?limit=1000')).data.some(({ account_id }: any) => account_id === id);

    await pair.standby.pauseReplay();
    const account = await openAccount(ledger, { credits: 100 });
    await account.post('consumptions', { amount: 30 }, 'unreplayed').expect(201);
    const journal = async () => (await read(`/v1/journal?account=${account.id}`)).data;
    expect([await account.balance(), await inRollup(account.id), await journal()]).toEqual([70, false, []]);

    await pair.standby.resumeReplay();
    await patiently(async () => expect(await journal()).toHaveLength(3));
    expect(await inRollup(account.id)).toBe(true);
    for (const path of [
      '/v1/reports/trial-balance',
      '/v1/reports/usage?group_by=model',
      '/api/admins/credits/rollup',
    ]) {
      await read(path);
    }
  });

  it('carry on with no restart when the primary dies and the standby is promoted', () =>
    harness.strike(failOver(pair)));

  it('have acknowledged nothing of a cancelled commit that a failover loses', () =>
    harness.strike(cancelAndFailOver(pair)));

  it('answer 503 while the standby is away, and replay when it is back', () => harness.strike(loseStandby(pair)));

  it('replay a cancelled commit only once the standby has it', () => harness.strike(cancelAndRejoin(pair)));

  it('read nothing stale when their address leads to the standby for a moment', () =>
    harness.strike(visitStandby(pair)));

  it('have stored exactly what they acknowledged', () => harness.reckon());
});
