import { openAccount, type TestAccount } from '../api/calls';
import { type Ledger, startLedger } from '../support';
import { openOrganization, type TestOrganization } from './organization';
import { creditsError, examplesIn, itWithSpecs, shapeOf } from './published';

let ledger: Ledger;
let org: TestOrganization;
let other: TestOrganization;
let ann: TestAccount;
let bob: TestAccount;
let stranger: TestAccount;
let newest: string;

const usage = (query: object = {}) => org.ask('usage', query);
const credits = (rows: any[]) => rows.map((row) => row.credits_consumed);

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  await ledger.setClock('2026-04-12T10:30:00Z');
  [org, other] = [await openOrganization(ledger, { credits: 1000 }), await openOrganization(ledger, { credits: 1000 })];
  [ann, bob, stranger] = [await org.addMember(), await org.addMember(), await other.addMember()];

  // Each amount is a power of two, so a sum tells which consumptions are in it. March 30 and April 6 are Mondays.
  const [reporter, tracker] = [{ agent_id: 'reporter' }, { agent_id: 'tracker' }];
  const last = { conversation_id: 'talk-1', description: 'Overdue invoices', agent_name: 'Reporter' };
  for (const [amount, occurred_at, member, model, rest] of [
    [64, '2026-04-12T10:20:00Z', ann, 'Smart', { ...reporter, ...last }],
    [1, '2026-03-31T23:59:59.999Z', ann, 'Fast', reporter],
    [2, '2026-04-01T00:00:00Z', ann, 'Fast', { ...reporter, agent_name: 'An earlier name' }],
    [4, '2026-04-01T12:00:00Z', bob, 'Smart', tracker],
    [8, '2026-04-01T23:59:59.999Z', ann, 'Premium', tracker],
    [16, '2026-04-05T23:00:00Z', undefined, undefined, {}],
    [32, '2026-04-06T00:00:00Z', bob, 'Fast', reporter],
  ] as const) {
    const { id } = await org.book('consumptions', { amount, occurred_at, member: member?.id, model, ...rest });
    newest ??= id;
  }
  await org.book('refunds', { entry_id: newest });
  await other.book('consumptions', { amount: 500, member: stranger.id, ...reporter, agent_name: 'Secret' });
  await other.book('consumptions', { amount: 200, agent_id: 'secret' });
});
afterAll(() => ledger.stop());

async function allPages(from: TestOrganization, query: object) {
  const pages = [await from.ask('usage', query)];
  for (let cursor; (cursor = pages.at(-1).meta.next_cursor);) pages.push(await from.ask('usage', { ...query, cursor }));
  return pages;
}

describe("agent.net.ai's usage", () => {
  it('lists consumptions newest first, gross of refunds, with every field', async () => {
    const { data, meta } = await usage({ unknown: 'ignored' });
    expect(credits(data)).toEqual([64, 32, 16, 8, 4, 2, 1]);
    expect(data[0]).toEqual({
      id: newest,
      user_id: ann.name,
      agent_id: 'reporter',
      conversation_id: 'talk-1',
      credits_consumed: 64,
      model: 'Smart',
      query_summary: 'Overdue invoices',
      timestamp: '2026-04-12T10:20:00Z',
    });
    expect(data[2]).toMatchObject({
      user_id: null,
      agent_id: null,
      conversation_id: null,
      model: null,
      query_summary: null,
    });
    expect(data[3].timestamp).toBe('2026-04-01T23:59:59.999Z');
    expect(meta).toEqual({
      total_credits: 127,
      total_queries: 7,
      date_range: { from: '2026-03-31', to: '2026-04-12' },
      next_cursor: null,
    });
  });

  it.each<[() => object, number[], string | null, string | null]>([
    [() => ({ user_id: bob.name }), [32, 4], '2026-04-01', '2026-04-06'],
    [() => ({ user_id: ann.id, agent_id: 'tracker' }), [8], '2026-04-01', '2026-04-01'],
    [() => ({ date_from: '2026-04-02' }), [64, 32, 16], '2026-04-02', '2026-04-12'],
    [() => ({ date_to: '2026-04-01' }), [8, 4, 2, 1], '2026-03-31', '2026-04-01'],
    [
      () => ({ date_from: '2026-04-01T12:00:00Z', date_to: '2026-04-06T00:00:00Z' }),
      [32, 16, 8, 4],
      '2026-04-01',
      '2026-04-06',
    ],
    [
      () => ({ date_from: '2026-04-01T00:00:00.001Z', date_to: '2026-04-01T23:59:59.998Z' }),
      [4],
      '2026-04-01',
      '2026-04-01',
    ],
    [() => ({ date_from: '2026-04-02T00:30:00+13:00', user_id: ann.name }), [64, 8], '2026-04-01', '2026-04-12'],
    [() => ({ date_to: '2026-04-12T10:19:59Z', agent_id: 'reporter' }), [32, 2, 1], '2026-03-31', '2026-04-12'],
    [
      () => ({ date_from: '0001-01-01T00:00:01Z', date_to: '9999-12-31T23:00:00Z' }),
      [64, 32, 16, 8, 4, 2, 1],
      '0001-01-01',
      '9999-12-31',
    ],
    [() => ({ date_from: '2026-04-13' }), [], '2026-04-13', null],
    [() => ({ agent_id: 'nobody' }), [], null, null],
  ])('gives the same matches listed and grouped (filter %#)', async (filter, amounts, from, to) => {
    const total_credits = amounts.reduce((sum, amount) => sum + amount, 0);
    const meta = { total_credits, total_queries: amounts.length, date_range: { from, to } };
    const pages = await allPages(org, { ...filter(), limit: 2 });
    expect(pages.flatMap(({ data }) => credits(data))).toEqual(amounts);
    for (const page of pages) expect(page.meta).toMatchObject(meta);

    const grouped = await usage({ ...filter(), group_by: 'agent' });
    expect(grouped.meta).toMatchObject(meta);
    expect(grouped.data.reduce((sum: number, row: any) => sum + row.total_credits, 0)).toBe(total_credits);
  });

  const row = (
    key: object,
    total_credits: number,
    query_count: number,
    unique_users: number,
    breakdown_by_model: object,
  ) => ({ ...key, total_credits, query_count, unique_users, breakdown_by_model });

  it.each<[string, () => object[]]>([
    [
      'day',
      () => [
        row({ date: '2026-03-31' }, 1, 1, 1, { Fast: 1 }),
        row({ date: '2026-04-01' }, 14, 3, 2, { Fast: 2, Smart: 4, Premium: 8 }),
        row({ date: '2026-04-05' }, 16, 1, 0, { unknown: 16 }),
        row({ date: '2026-04-06' }, 32, 1, 1, { Fast: 32 }),
        row({ date: '2026-04-12' }, 64, 1, 1, { Smart: 64 }),
      ],
    ],
    [
      'week',
      () => [
        row({ date: '2026-03-30' }, 31, 5, 2, { Fast: 3, Smart: 4, Premium: 8, unknown: 16 }),
        row({ date: '2026-04-06' }, 96, 2, 2, { Fast: 32, Smart: 64 }),
      ],
    ],
    [
      'month',
      () => [
        row({ date: '2026-03-01' }, 1, 1, 1, { Fast: 1 }),
        row({ date: '2026-04-01' }, 126, 6, 2, { Fast: 34, Smart: 68, Premium: 8, unknown: 16 }),
      ],
    ],
    [
      'user',
      () => [
        row({ user_id: ann.name }, 75, 4, 1, { Fast: 3, Smart: 64, Premium: 8 }),
        row({ user_id: bob.name }, 36, 2, 1, { Fast: 32, Smart: 4 }),
        row({ user_id: null }, 16, 1, 0, { unknown: 16 }),
      ],
    ],
    [
      'agent',
      () => [
        row({ agent_id: 'reporter' }, 99, 4, 2, { Fast: 35, Smart: 64 }),
        row({ agent_id: null }, 16, 1, 0, { unknown: 16 }),
        row({ agent_id: 'tracker' }, 12, 2, 2, { Smart: 4, Premium: 8 }),
      ],
    ],
  ])('groups by %s, counting each user once, on one page or many', async (group_by, rows) => {
    expect((await usage({ group_by })).data).toEqual(rows());
    expect((await allPages(org, { group_by, limit: 1 })).map(({ data }) => data)).toEqual(rows().map((one) => [one]));
  });

  it('has 50 rows a page by default, and pages through one instant without a repeat', async () => {
    const busy = await openOrganization(ledger);
    const items = Array.from({ length: 120 }, (_, n) => ({
      type: 'consume',
      account: busy.id,
      idempotency_key: `${n}`,
      amount: 0,
    }));
    const { body } = await ledger.api.post('/v1/batch').send({ items }).expect(200);
    const pages = await allPages(busy, {});
    expect(pages.map(({ data }) => data.length)).toEqual([50, 50, 20]);
    const ids = pages.flatMap(({ data }) => data.map(({ id }: any) => id));
    expect(ids).toEqual(
      body.results
        .map(({ entry }: any) => entry.id)
        .sort()
        .reverse(),
    );
    expect((await busy.ask('usage', { limit: 200 })).data).toHaveLength(120);
  });

  it.each(
    'limit=0 limit=201 limit= group_by= group_by=model user_id= agent_id= cursor= cursor=junk date_from= date_from=2026-02-30 date_to=soon date_from=2026-04-02&date_to=2026-04-01'.split(
      ' ',
    ),
  )('refuses %s', (query) =>
    org.api.get(`/v1/credits/usage?${query}`).expect(creditsError(400, 'invalid_request', query.split('=')[0])),
  );

  it("refuses another grouping's cursor", async () => {
    const cursor = (await usage({ group_by: 'agent', limit: 1 })).meta.next_cursor;
    for (const group_by of [undefined, 'day', 'user']) {
      await org.api.get('/v1/credits/usage').query({ group_by, cursor }).expect(creditsError(400, 'invalid_request'));
    }
  });

  it.each([undefined, 'user', 'agent'])('tells nothing of another organization (grouped by %s)', async (group_by) => {
    const nothing = await usage({ group_by, user_id: 'nobody' });
    expect(nothing).toMatchObject({ data: [], meta: { total_credits: 0, total_queries: 0 } });
    for (const filter of [{ user_id: stranger.id }, { user_id: stranger.name }, { agent_id: 'secret' }]) {
      expect(await usage({ group_by, ...filter })).toEqual(nothing);
    }
    const cursor = (await other.ask('usage', { group_by, limit: 1 })).meta.next_cursor;
    expect(await usage({ group_by, cursor })).toEqual(await usage({ group_by }));
  });
});

describe("agent.net.ai's summary", () => {
  it("covers the current period, with each agent's latest name", async () => {
    expect(await org.ask('summary')).toEqual({
      data: {
        billing_period: { start: '2026-04-01T00:00:00Z', end: '2026-04-30T23:59:59Z' },
        total_credits_used: 126,
        total_queries: 6,
        active_users: 2,
        most_used_agents: [
          { agent_id: 'reporter', name: 'Reporter', credits_used: 98, query_count: 3 },
          { agent_id: 'tracker', name: 'tracker', credits_used: 12, query_count: 2 },
        ],
        model_distribution: {
          Fast: { credits: 34, queries: 2 },
          Smart: { credits: 68, queries: 2 },
          Premium: { credits: 8, queries: 1 },
          unknown: { credits: 16, queries: 1 },
        },
      },
    });
  });

  it('is all zeros with no usage', async () => {
    const { data } = await (await openOrganization(ledger)).ask('summary');
    expect(data).toEqual({
      billing_period: expect.anything(),
      total_credits_used: 0,
      total_queries: 0,
      active_users: 0,
      most_used_agents: [],
      model_distribution: {},
    });
  });

  it('starts in the middle of a day where the period does, and names ten agents at most', async () => {
    const user = await openAccount(ledger, { credits: 1000, period_anchor: '2026-01-10T15:00:00Z' });
    await user.book('consumptions', { amount: 500, agent_id: 'early', occurred_at: '2026-04-10T14:59:59.999Z' });
    await user.book('consumptions', { amount: 100, occurred_at: '2026-04-10T15:00:00Z' });
    for (let amount = 1; amount <= 11; amount++)
      await user.book('consumptions', { amount, agent_id: `agent-${amount}` });

    const { data } = (await ledger.api.get('/v1/credits/summary').query({ account_id: user.id }).expect(200)).body;
    expect(data).toMatchObject({
      billing_period: { start: '2026-04-10T15:00:00Z', end: '2026-05-10T14:59:59Z' },
      total_credits_used: 166,
    });
    expect(data.most_used_agents.map((agent: any) => agent.credits_used)).toEqual([11, 10, 9, 8, 7, 6, 5, 4, 3, 2]);
  });
});

describe("agent.net.ai's reports", () => {
  it('keep any model name as data, and add a model called unknown to those with none', async () => {
    const odd = await openOrganization(ledger, { credits: 100 });
    for (const [index, model] of ['__proto__', 'constructor', 'toJSON', `"'\\`, 'unknown', undefined].entries()) {
      await odd.book('consumptions', { amount: 2 ** index, model });
    }
    const expected = [
      ['unknown', 48],
      [`"'\\`, 8],
      ['toJSON', 4],
      ['constructor', 2],
      ['__proto__', 1],
    ];
    const [day] = (await odd.ask('usage', { group_by: 'day' })).data;
    expect(Object.entries(day.breakdown_by_model)).toEqual(expected);
    const { model_distribution } = (await odd.ask('summary')).data;
    expect(Object.entries<any>(model_distribution).map(([model, share]) => [model, share.credits])).toEqual(expected);
    expect(model_distribution.unknown.queries).toBe(2);
  });

  itWithSpecs('have the fields of the published examples', async () => {
    const [, , byDay, records, , summary] = examplesIn('agentnet-credits.txt');
    expect(shapeOf(await usage({ date_from: '2026-04-01', group_by: 'day' }))).toMatchObject(shapeOf(byDay));
    expect(shapeOf((await usage()).data)).toEqual(shapeOf(records.data));
    expect(shapeOf(await org.ask('summary'))).toMatchObject(shapeOf(summary));
  });
});
