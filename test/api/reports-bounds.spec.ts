// One account, with as many names and dates as it likes, and as long.
import fc from 'fast-check';
import { eventually, type Ledger, startLedger } from '../support';
import { createKey, inOneBatch, openAccount, readAllPages, type TestAccount } from './calls';

const ROLLUP = '/v1/reports/rollup';
const USAGE = '/v1/reports/usage';

let ledger: Ledger;
const rows = async (path: string, query: object) => (await ledger.api.get(path).query(query).expect(200)).body.data;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  await ledger.setClock('2026-04-04T05:00:00Z');
});
afterAll(() => ledger.stop());

const free = (count: number, fields: (n: number) => object) =>
  Array.from({ length: count }, (_, n) => ({ type: 'consume', amount: 0, ...fields(n) }));
const post = async (account: TestAccount, items: object[]) =>
  expect(await inOneBatch(ledger, account, items)).toMatchObject(items.map(() => ({ status: 201 })));
/** Four-byte characters with no pattern, so that PostgreSQL cannot compress them. */
const longest = (seed: number, length = 255) =>
  String.fromCodePoint(
    ...fc.sample(fc.integer({ min: 0x10000, max: 0x10ffff }), { seed, numRuns: length, unbiased: true }),
  );

it('takes the longest text in every name at once, and tells apart prices that differ only in an escape', async () => {
  const org = await openAccount(ledger, { kind: 'organization', external_id: longest(1), credits: 100 });
  const member = await openAccount(ledger);
  await ledger.api.put(`${org.path}/members/${member.id}`).send({}).expect(200);
  const prices = [longest(2), '\\101', 'A', '\\'];
  const names = { model: longest(3), agent_id: longest(4), agent_name: longest(5), conversation_id: longest(6) };
  for (const price of prices) {
    const rates = { calls: { credits: 1 } };
    await ledger.api
      .put(`/v1/prices/${encodeURIComponent(price)}`)
      .send({ rates })
      .expect(200);
    for (const n of [7, 8]) {
      await post(org, [
        {
          type: 'consume',
          price,
          ...names,
          member: member.id,
          idempotency_key: longest(n, 250) + prices.indexOf(price),
        },
      ]);
    }
  }
  const found = await readAllPages(ledger, USAGE, { account: org.id, group_by: 'price', limit: 1 });
  expect(found).toMatchObject(['A', '\\', '\\101', prices[0]].map((key) => ({ key, consumed: 2 })));

  const payment = { amount: 1, stripe_invoice_id: longest(9), payment_id: longest(10) };
  await post(
    org,
    [11, 12].map((n) => ({ type: 'topup', ...payment, idempotency_key: longest(n) })),
  );
});

// JSON spells a control character in six bytes.
it.each([0, 200, 226, 227, 255])('takes a CloudEvent named by %d wide characters and then controls', async (wide) => {
  const org = await openAccount(ledger, { kind: 'organization' });
  const member = await openAccount(ledger);
  await ledger.api.put(`${org.path}/members/${member.id}`).send({}).expect(200);
  const { api } = await createKey(ledger, ['credits:consume'], { account: org.id, member: member.id });
  const controls = (length: number) =>
    String.fromCharCode(...fc.sample(fc.integer({ min: 14, max: 31 }), { seed: length, numRuns: length }));
  const names = { source: longest(1, wide) + controls(255 - wide), id: controls(255) };
  const event = { specversion: '1.0', ...names, type: 'usage', subject: org.id, data: { amount: 0 } };
  await api.post('/v1/events').type('application/cloudevents+json').send(JSON.stringify(event)).expect(201);
});

it('names its 1,000 largest models, and adds the rest up under other', async () => {
  const account = await openAccount(ledger, { credits: 10_000 });
  await post(
    account,
    free(998, (n) => ({ model: `large-${n}`, amount: 5 })),
  );
  await post(account, [
    ...free(3, (n) => ({ model: `small-${n}`, amount: 4 - n })),
    ...free(2, (n) => ({ model: n ? 'unknown' : undefined, amount: 3 })),
    ...free(1, () => ({ model: 'other', amount: 70 })),
  ]);
  const query = { account_id: account.id };
  const { model_distribution } = await rows('/v1/credits/summary', query);
  expect(Object.keys(model_distribution)).toHaveLength(1000);
  expect(model_distribution).toMatchObject({
    unknown: { credits: 6, queries: 2 },
    other: { credits: 79, queries: 4 },
  });
  const [{ breakdown_by_model, total_credits }] = await rows('/v1/credits/usage', { ...query, group_by: 'day' });
  expect(Object.keys(breakdown_by_model)).toHaveLength(1000);
  expect([breakdown_by_model.other, total_credits]).toEqual([79, 5075]);
});

it('ends a page of groups early rather than let their breakdowns grow without bound', async () => {
  const account = await openAccount(ledger);
  await ledger.sql(
    `INSERT INTO daily_usage (account_id, day, model, consumed, event_count)
     SELECT $1, date '2020-01-01' + day, repeat(chr(1), 250) || model, 0, 1
     FROM generate_series(0, 6) AS day, generate_series(1, 1000) AS model`,
    [account.id],
  );
  const page = async (cursor?: string) =>
    (await ledger.api.get('/v1/credits/usage').query({ account_id: account.id, group_by: 'day', cursor })).body;
  const first = await page();
  const second = await page(first.meta.next_cursor);
  await ledger.sql('DELETE FROM daily_usage WHERE account_id = $1', [account.id]);
  const days = ({ data }: any) => data.map(({ date }: any) => Number(date.slice(8)));
  expect([days(first), days(second), second.meta.next_cursor]).toEqual([[1, 2, 3, 4, 5], [6, 7], null]);
});

it('keeps ten years of months in its rollup, and answers for the months on both sides of that', async () => {
  const account = await openAccount(ledger, { credits: 100_000 });
  const month = (ago: number, date = 1) => new Date(Date.UTC(2026, 3 - ago, date)).toISOString().slice(0, 10);
  for (const oldest of [150, 0, 75]) {
    await post(
      account,
      free(75, (n) => ({ amount: oldest + n, occurred_at: `${month(oldest + n, 2)}T00:00:00Z` })),
    );
  }
  const kept = 'SELECT count(*)::int FROM rollups, jsonb_object_keys(monthly_count) WHERE account_id = $1';
  expect(await ledger.sql(kept, [account.id])).toEqual([{ count: 120 }]);
  for (const ago of [119, 120, 121, 224]) {
    const found = await rows(ROLLUP, { from: month(ago), to: month(ago - 1, 0) });
    expect(found).toMatchObject([{ account_id: account.id, consumed: ago, event_count: 1 }]);
  }

  // As an upgrade finds the row.
  await ledger.sql(`
    UPDATE rollups SET monthly_count = monthly_count || '{"2007-08": "1"}',
      monthly_consumed = monthly_consumed || '{"2007-08": "224"}' WHERE account_id = '${account.id}';
    UPDATE wallets SET unfilled_usage = NULL WHERE account_id = '${account.id}';
    INSERT INTO fills (name, events_total) VALUES ('usage', 0)`);
  await ledger.replica();
  await eventually(() => ledger.api.get('/health/ready').expect(200, { status: 'ok', upgrading: false }));
  expect(await ledger.cli(['verify'])).toMatchObject({ code: 0 });
});
