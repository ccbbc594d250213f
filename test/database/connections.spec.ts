import { Database } from '@app/database';
import { checkNoServerRuns } from '../../libs/database/src/cluster/preconditions';
import { atOnce, createKey, openAccount, tally } from '../api/calls';
import { createDatabase, createRole, eventually, runSql, startLedger, startReceiver } from '../support';

it('shares out exactly the connections that it may have, and some to every pool', () => {
  for (let most = 5; most <= 50; most++) {
    const { writes, reads, reports, background, webhooks } = new Database({ url: 'postgres://' }, '', [], most);
    const sizes = [writes, reads, reports, background, webhooks].map(({ size }) => size);

    expect(sizes.reduce((sum, size) => sum + size)).toBe(most);
    expect(Math.min(...sizes)).toBeGreaterThan(0);
    if (most === 24) expect(sizes).toEqual([8, 6, 3, 4, 3]);
  }
});

it.each(['standby', 'read-only'])('takes target_session_attrs=%s for the read URL alone', (attrs) => {
  const [plain, demanding] = ['postgres://db/ledger', `postgres://db/ledger?target_session_attrs=${attrs}`];

  expect(() => new Database({ url: demanding })).toThrow('DATABASE_URL must lead to the primary');
  expect(() => new Database({ url: plain }, demanding)).not.toThrow();
});

it("is still seen as a running server under an application_name of the operator's, however long", async () => {
  const url = await createDatabase({ empty: true });
  const database = new Database({ url: `${url}&application_name=${'billing'.repeat(10)}` });
  try {
    await checkNoServerRuns(database.reads);
    const [shown] = await database.background.query('SHOW application_name');

    expect(shown).toEqual({ application_name: expect.stringMatching(/^credit-ledger background billing/) });
    await expect(checkNoServerRuns(database.reads)).rejects.toThrow('A server is still connected');
  } finally {
    await database.close();
  }
});

it.each([5, 10])('serves a burst of every kind of work as a role that may open %i connections', async (limit) => {
  const url = await createDatabase({ empty: true });
  const role = await createRole(url, `CONNECTION LIMIT ${limit}`);
  await runSql(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} OWNER TO ${role.name}`);
  const env = { DATABASE_URL: role.url, DATABASE_MAX_CONNECTIONS: `${limit}`, LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true' };
  const [ledger, receiver] = await Promise.all([startLedger({ env }), startReceiver()]);
  try {
    const { api } = await createKey(ledger, ['audit']);
    await ledger.api
      .post('/v1/webhooks')
      .send({ url: receiver.url, events: ['entry.created'] })
      .expect(201);
    const answers = await atOnce(20, async () => {
      const account = await openAccount(ledger, { credits: 10 });
      const reads = [`${account.path}/balance`, '/v1/reports/rollup', `/v1/credits/summary?account_id=${account.id}`];
      return Promise.all([account.post('consumptions', { amount: 1 }), ...reads.map((path) => api.get(path))]);
    });

    expect(tally(answers.flat())).toEqual({ 200: 60, 201: 20 });
    await eventually(() => expect(receiver.received()).toHaveLength(40));
    expect(ledger.output()).not.toContain('too many connections');
  } finally {
    await Promise.all([ledger.stop(), receiver.close()]);
  }
});
