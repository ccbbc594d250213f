import { randomUUID } from 'node:crypto';
import { createKey, openAccount, type TestAccount } from '../api/calls';
import { type Ledger, startLedger } from '../support';
import { expectSchema, itWithSpecs, recoupError } from './published';

const NOW = '2026-05-20T12:00:00.000Z';
const ROLLUP = '/api/admins/credits/rollup';
const EVENTS = '/api/admins/credits/events';
const uuid = (n: number) => `abcdef00-0000-4000-8000-${String(n).padStart(12, '0')}`;

let ledger: Ledger;
let ada: TestAccount;
const get = async (path: string, query: object = {}) => (await ledger.api.get(path).query(query).expect(200)).body;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  await ledger.setClock(NOW);

  ada = await openAccount(ledger, { id: uuid(9), name: 'Ada', email: 'ada@example.com', credits: 1000 });
  // On each side of each window's start, and out of order.
  for (const [amount, occurred_at] of [
    [16, '2026-04-21T00:00:00Z'],
    [1, '2026-05-20T00:00:00Z'],
    [32, '2026-04-20T23:59:59.999Z'],
    [4, '2026-05-14T00:00:00Z'],
    [2, '2026-05-19T23:59:59.999Z'],
    [8, '2026-05-13T23:59:59.999Z'],
  ]) {
    const { id } = await ada.book('consumptions', { amount, occurred_at });
    if (amount === 16) await ada.book('refunds', { entry_id: id });
  }
  for (const n of [3, 1, 2]) {
    const account = await openAccount(ledger, { id: uuid(n), credits: 5 });
    await account.book('consumptions', { amount: 5, occurred_at: '2026-05-18T08:00:00Z' });
  }
  await (await openAccount(ledger, { id: uuid(4) })).book('consumptions', { amount: 0 });
  await openAccount(ledger, { id: uuid(5), credits: 5 });
});
afterAll(() => ledger.stop());

describe("Recoup's rollup", () => {
  it('ranks the last 30 days by default, gross of refunds, with ties by id and free calls counted', async () => {
    const unnamed = { account_name: null, account_email: null, event_count: 1 };
    expect(await get(ROLLUP, { unknown: 'ignored' })).toEqual({
      status: 'success',
      period: 'monthly',
      page: 1,
      limit: 100,
      total_count: 5,
      rows: [
        {
          account_id: ada.id,
          account_name: 'Ada',
          account_email: 'ada@example.com',
          total_credits_deducted: 31,
          total_credits_deducted_cents: 31,
          event_count: 5,
        },
        ...[1, 2, 3].map((n) => ({
          account_id: uuid(n),
          ...unnamed,
          total_credits_deducted: 5,
          total_credits_deducted_cents: 5,
        })),
        { account_id: uuid(4), ...unnamed, total_credits_deducted: 0, total_credits_deducted_cents: 0 },
      ],
    });
  });

  it.each([
    ['daily', 1, 1, 2],
    ['weekly', 7, 3, 5],
    ['monthly', 31, 5, 5],
    ['all', 63, 6, 5],
  ])('starts %s at midnight UTC, and its events add up to its row', async (period, cents, count, accounts) => {
    const rollup = await get(ROLLUP, { period });
    expect(rollup).toMatchObject({ period, total_count: accounts });
    expect(rollup.rows[0]).toMatchObject({ total_credits_deducted_cents: cents, event_count: count });

    const { events, total_count } = await get(EVENTS, { period, account_id: ada.id });
    expect(total_count).toBe(count);
    expect(events.map((event: any) => event.credits_deducted_cents)).toEqual([1, 2, 4, 8, 16, 32].slice(0, count));
  });

  it('shows each of equal accounts once across page breaks', async () => {
    const pages = await Promise.all([1, 2, 3].map((page) => get(ROLLUP, { page, limit: 2 })));
    expect(pages.map(({ rows }) => rows.map((row: any) => row.account_id))).toEqual(
      [[9, 1], [2, 3], [4]].map((ids) => ids.map(uuid)),
    );
  });

  itWithSpecs("fits Recoup's published schemas", async () => {
    expectSchema('recoup-rollup.txt', 'AdminCreditsRollupResponse', await get(ROLLUP));
    expectSchema('recoup-rollup.txt', 'AccountErrorResponse', (await ledger.api.get(`${ROLLUP}?limit=0`)).body);
  });

  it.each([2, Number.MAX_SAFE_INTEGER])('has no rows but the true count on page %d', async (page) => {
    expect(await get(ROLLUP, { page, limit: 500 })).toMatchObject({ page, limit: 500, total_count: 5, rows: [] });
    expect(await get(EVENTS, { page, limit: 500, account_id: ada.id })).toMatchObject({ total_count: 5, events: [] });
  });
});

describe("Recoup's admin routes", () => {
  it.each(
    'period= period=yearly period=constructor limit= limit=0 limit=501 limit=1.5 limit=1e2 limit=1&limit=2 page=0 page=-1 page=x page=99999999999999999999'.split(
      ' ',
    ),
  )('refuse %s', async (query) => {
    const refused = recoupError(400, query.split('=')[0]);
    await ledger.api.get(`${ROLLUP}?${query}`).expect(refused);
    await ledger.api.get(`${EVENTS}?account_id=${ada.id}&${query}`).expect(refused);
  });

  it.each([ROLLUP, `${EVENTS}?account_id=${uuid(9)}`])('need one admin key for %s', async (path) => {
    await ledger.as().get(path).expect(recoupError(401));
    await ledger.api.get(path).set('x-api-key', ledger.adminKey).expect(recoupError(401));
    await (await createKey(ledger, ['audit'])).api.get(path).expect(recoupError(403));
    await ledger
      .as()
      .get(path)
      .set('x-api-key', ledger.adminKey)
      .expect(200)
      .expect('access-control-allow-origin', '*');
  });
});

describe("Recoup's events", () => {
  it('has every field, with defaults for what was not given', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    const usage = {
      source: 'web',
      agent_type: 'subagent',
      provider: 'acme',
      input_tokens: 1,
      cached_input_tokens: 2,
      output_tokens: 3,
      tool_call_count: 4,
    };
    const occurred_at = '2026-05-19T01:02:03.456Z';
    const bare = await account.book('consumptions', { amount: 0 });
    const full = await account.book('consumptions', { amount: 7, model: 'large', occurred_at, ...usage });
    const adjustment = await account.book('adjustments', { delta: -3, reason: 'correction' });
    await account.book('adjustments', { delta: 9, reason: 'too old', occurred_at: '2026-04-20T23:59:59.999Z' });

    const account_id = account.id;
    const unset = {
      source: 'api',
      agent_type: 'main',
      provider: null,
      input_tokens: 0,
      cached_input_tokens: 0,
      output_tokens: 0,
      tool_call_count: 0,
    };
    expect(await get(EVENTS, { account_id: account_id.toUpperCase() })).toEqual({
      status: 'success',
      account_id,
      period: 'monthly',
      page: 1,
      limit: 100,
      total_count: 2,
      events: [
        {
          id: bare.id,
          account_id,
          ...unset,
          model_id: null,
          credits_deducted: 0,
          credits_deducted_cents: 0,
          created_at: NOW,
        },
        {
          id: full.id,
          account_id,
          ...usage,
          model_id: 'large',
          credits_deducted: 7,
          credits_deducted_cents: 7,
          created_at: occurred_at,
        },
      ],
      grants: [
        {
          id: adjustment.id,
          account_id,
          granted_by: adjustment.actor,
          reason: 'correction',
          previous_credits: 93,
          remaining_credits: 90,
          created_at: NOW,
        },
      ],
    });
  });

  it('pages across days and ties by time then id, with the newest 500 adjustments on every page', async () => {
    const account = await openAccount(ledger);
    const book = async (count: number, item: (n: number) => object) => {
      const items = Array.from({ length: count }, (_, n) => ({
        account: account.id,
        idempotency_key: `${count}-${n}`,
        ...item(n),
      }));
      const { body } = await ledger.api.post('/v1/batch').send({ items }).expect(200);
      return body.results
        .map(({ entry }: any) => `${entry.occurred_at} ${entry.id}`)
        .sort()
        .reverse();
    };
    const day = (n: number) => `2026-05-1${(n * n) % 7}T00:00:00Z`;
    const consumptions = await book(23, (n) => ({ type: 'consume', amount: 0, occurred_at: day(n) }));
    const adjustments = await book(502, (n) => ({ type: 'adjustment', delta: 1, reason: 'gift', occurred_at: day(n) }));

    const pages = await Promise.all(
      [1, 2, 3, 4, 5].map((page) => get(EVENTS, { account_id: account.id, page, limit: 5 })),
    );
    const spell = ({ created_at, id }: any) => `${created_at} ${id}`;
    expect(pages.flatMap(({ events }) => events.map(spell))).toEqual(consumptions);
    expect(pages[4].grants.map(spell)).toEqual(adjustments.slice(0, 500));
  });

  it('needs a UUID, and has nothing for an unknown one', async () => {
    await ledger.api.get(EVENTS).expect(recoupError(400, 'account_id'));
    await ledger.api.get(EVENTS).query({ account_id: ada.name }).expect(recoupError(400, 'account_id'));
    expect(await get(EVENTS, { account_id: randomUUID() })).toMatchObject({ total_count: 0, events: [], grants: [] });
  });
});

describe("Recoup's CORS", () => {
  it.each([ROLLUP, EVENTS, `/api/accounts/${uuid(9)}/credits`])(
    'answers a preflight for %s without a key',
    async (path) => {
      await ledger
        .as()
        .options(path)
        .set('Origin', 'https://app.example.com')
        .expect(204)
        .expect('access-control-allow-origin', '*')
        .expect('access-control-allow-methods', /GET/)
        .expect('access-control-allow-headers', /Authorization.*x-api-key/);
    },
  );

  it('covers an unknown route, and not the native API', async () => {
    await ledger.api.get('/api/nothing').expect(recoupError(404));
    expect((await ledger.api.get('/v1/accounts').expect(200)).headers['access-control-allow-origin']).toBeUndefined();
  });
});
