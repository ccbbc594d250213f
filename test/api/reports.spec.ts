import fc from 'fast-check';
import { createDatabase, type Ledger, runSql, startLedger } from '../support';
import { createKey, invalid, openAccount, problem, readAllPages, type TestAccount } from './calls';

const ROLLUP = '/v1/reports/rollup';
const USAGE = '/v1/reports/usage';
const uuid = (n: number) => `00000000-0000-4000-8000-${String(n).padStart(12, '0')}`;

let ledger: Ledger;
const rows = async (path: string, query: object = {}) =>
  (await ledger.api.get(path).query(query).expect(200)).body.data;

// Every figure below is in UTC, while the service and the database each keep another time.
beforeAll(async () => {
  const DATABASE_URL = await createDatabase();
  await runSql(
    DATABASE_URL,
    `ALTER DATABASE ${new URL(DATABASE_URL).pathname.slice(1)} SET timezone = 'America/Los_Angeles'`,
  );
  ledger = await startLedger({ sandbox: true, env: { DATABASE_URL, TZ: 'Pacific/Auckland' } });
  await ledger.setClock('2026-03-10T23:58:00Z');
});
afterAll(() => ledger.stop());

describe('the usage report', () => {
  const range = { from: '2025-02-01', to: '2025-03-31' };
  let org: TestAccount;
  let solo: TestAccount;
  const table = async (query: object) =>
    (await readAllPages(ledger, USAGE, { ...range, limit: 1, ...query })).map((row) => [
      row.key,
      row.consumed,
      row.event_count,
    ]);

  beforeAll(async () => {
    org = await openAccount(ledger, { kind: 'organization', credits: 100 });
    solo = await openAccount(ledger, { credits: 100 });
    await ledger.api.put(`${org.path}/members/${solo.id}`).send({}).expect(200);
    // March 3 is a Monday.
    const { id } = await org.book('consumptions', {
      amount: 4,
      model: 'b',
      member: solo.id,
      occurred_at: '2025-02-28T23:59:59.999Z',
    });
    await org.book('refunds', { entry_id: id, occurred_at: '2025-03-01T00:00:00Z' });
    await org.book('consumptions', { amount: 4, agent_id: 'scout', occurred_at: '2025-03-02T23:59:59.999Z' });
    await org.book('consumptions', { amount: 0, model: 'free', occurred_at: '2025-03-03T00:00:00Z' });
    await solo.book('consumptions', {
      amount: 4,
      model: '__proto__',
      agent_id: 'scout',
      occurred_at: '2025-03-03T00:00:00Z',
    });
    await solo.book('consumptions', { amount: 50, occurred_at: '2025-04-01T00:00:00Z' });
    await solo.book('consumptions', { amount: 20, occurred_at: '2025-01-31T23:59:59.999Z' });
  });

  it.each<[string | undefined, () => unknown[][]]>([
    [
      undefined,
      () => [
        ['2025-02-28', 4, 1],
        ['2025-03-02', 4, 1],
        ['2025-03-03', 4, 2],
      ],
    ],
    [
      'week',
      () => [
        ['2025-02-24', 8, 2],
        ['2025-03-03', 4, 2],
      ],
    ],
    [
      'month',
      () => [
        ['2025-02-01', 4, 1],
        ['2025-03-01', 8, 3],
      ],
    ],
    [
      'model',
      () => [
        ['__proto__', 4, 1],
        ['b', 4, 1],
        [null, 4, 1],
        ['free', 0, 1],
      ],
    ],
    [
      'agent',
      () => [
        ['scout', 8, 2],
        [null, 4, 2],
      ],
    ],
    [
      'member',
      () => [
        [null, 8, 3],
        [solo.id, 4, 1],
      ],
    ],
  ])('spans all accounts by %s, and pages through ties and nulls', async (group_by, expected) => {
    expect(await table({ group_by })).toEqual(expected());
  });

  it('keeps to one account when asked', async () => {
    expect(await rows(USAGE, { account: org.name, group_by: 'week' })).toMatchObject([
      { key: '2025-02-24', consumed: 8, event_count: 2 },
      { key: '2025-03-03', consumed: 0, event_count: 1 },
    ]);
    expect(await table({ account: solo.id, group_by: 'model' })).toEqual([['__proto__', 4, 1]]);
  });

  it('needs audit across accounts, and credits:read for one that the key reaches', async () => {
    const [auditor, reader] = [await createKey(ledger, ['audit']), await createKey(ledger, ['credits:read'])];
    const bound = await createKey(ledger, ['credits:read'], { account: org.id });
    for (const path of [USAGE, ROLLUP, '/v1/reports/trial-balance']) {
      await auditor.api.get(path).expect(200);
      for (const { api } of [reader, bound]) await api.get(path).expect(problem(403, 'forbidden'));
    }
    for (const { api } of [reader, bound]) await api.get(USAGE).query({ account: org.name }).expect(200);
    await reader.api.get(USAGE).query({ account: 'nobody' }).expect(problem(404, 'not_found'));
    const { body } = await bound.api.get(USAGE).query({ account: 'nobody' }).expect(problem(403, 'forbidden'));
    await bound.api.get(USAGE).query({ account: solo.id }).expect(403, body);
  });

  it.each(['from=2026-02-30', 'to=', 'from=2026-01-02&to=2026-01-01', 'limit=1001', 'cursor=junk'])(
    'refuses %s, as the rollup does',
    async (query) => {
      for (const path of [USAGE, ROLLUP])
        await ledger.api.get(`${path}?${query}`).expect(invalid(query.split('=')[0]!));
    },
  );

  it('refuses an unknown grouping', () => ledger.api.get(`${USAGE}?group_by=year`).expect(invalid('group_by')));
});

describe('the rollup', () => {
  it('has each account with a consumption or a refund, and shows equal ones once across page breaks', async () => {
    const occurred_at = '2024-06-01T00:00:00Z';
    for (const n of [3, 1, 4, 2]) {
      const account = await openAccount(ledger, { id: uuid(n), external_id: `tie-${n}`, name: `Tie ${n}`, credits: 9 });
      if (n > 1) await account.book('consumptions', { amount: 5, occurred_at });
      if (n < 3) await account.book('refunds', { amount: n, occurred_at });
    }
    const row = (n: number, consumed: number, refunded: number, event_count: number) => ({
      account_id: uuid(n),
      external_id: `tie-${n}`,
      name: `Tie ${n}`,
      email: null,
      consumed,
      refunded,
      event_count,
    });
    expect(await readAllPages(ledger, ROLLUP, { from: '2024-06-01', to: '2024-06-01', limit: 2 })).toEqual([
      row(2, 5, 2, 1),
      row(3, 5, 0, 1),
      row(4, 5, 0, 1),
      row(1, 0, 1, 0),
    ]);
  });

  it("charges last month's usage today, and reports it under last month", async () => {
    const account = await openAccount(ledger, { credits: 100 });
    await account.book('consumptions', { amount: 30, occurred_at: '2026-02-20T12:00:00Z' });
    expect(await account.read('balance')).toMatchObject({ balance: 70, period: { used: 30 } });
    expect(await rows(ROLLUP, { from: '2026-02-01', to: '2026-02-28' })).toMatchObject([
      { account_id: account.id, consumed: 30 },
    ]);
    expect(await rows(ROLLUP, { from: '2026-03-01' })).toEqual([]);
    expect(await rows(USAGE, { account: account.id, group_by: 'month' })).toMatchObject([{ key: '2026-02-01' }]);
  });

  it("equals the entries' sums for ranges on both sides of 30 days, with late and early entries, across midnight", async () => {
    const dayAt = (offset: number) => new Date(Date.UTC(2026, 2, 10 + offset)).toISOString().slice(0, 10);
    const accounts = await Promise.all([1, 2, 3].map(() => openAccount(ledger, { credits: 10_000 })));
    const spend = fc.record({ owner: fc.nat(2), amount: fc.nat(50), offset: fc.integer({ min: -36, max: 0 }) });
    const spends = fc.sample(spend, { seed: 7, numRuns: 60, unbiased: true });
    spends.splice(
      30,
      0,
      { owner: 0, amount: 3, offset: 1 },
      { owner: 0, amount: 5, offset: -30 },
      { owner: 0, amount: 7, offset: -31 },
    );
    for (const { owner, amount, offset } of spends) {
      await accounts[owner]!.book('consumptions', { amount, occurred_at: `${dayAt(offset)}T00:01:00Z` });
    }

    const sumsIn = (from = -99, to = 99) =>
      accounts
        .flatMap(({ id }, index) => {
          const own = spends.filter(({ owner, offset }) => owner === index && offset >= from && offset <= to);
          return own.length > 0 ? [`${id} ${own.reduce((sum, { amount }) => sum + amount, 0)} ${own.length}`] : [];
        })
        .sort();
    const spell = (found: any[], figure: string) =>
      found
        .filter(({ account_id }) => accounts.some(({ id }) => id === account_id))
        .map((row) => `${row.account_id} ${row[figure]} ${row.event_count}`)
        .sort();

    for (const [today, now] of [
      [0, '2026-03-10T23:59:59.999Z'],
      [1, '2026-03-11T00:00:00Z'],
      [25, '2026-04-04T05:00:00Z'],
    ] as const) {
      await ledger.setClock(now);
      for (const from of [undefined, today - 31, today - 30, today - 3]) {
        for (const to of [undefined, today - 31, today - 30, today - 1, today].filter(
          (end) => (end ?? 99) >= (from ?? -99),
        )) {
          const [first, last] = [from, to].map((offset) => (offset === undefined ? undefined : dayAt(offset)));
          expect([now, from, to, spell(await rows(ROLLUP, { from: first, to: last }), 'consumed')]).toEqual([
            now,
            from,
            to,
            sumsIn(from, to),
          ]);
        }
      }
      for (const [period, days] of Object.entries({ daily: 1, weekly: 7, monthly: 30 })) {
        const { body } = await ledger.api.get('/api/admins/credits/rollup').query({ period }).expect(200);
        expect([now, period, spell(body.rows, 'total_credits_deducted_cents')]).toEqual([
          now,
          period,
          sumsIn(today - days + 1),
        ]);
      }
    }
    expect(await rows(ROLLUP, { to: '9999-12-31' })).toEqual(await rows(ROLLUP, { from: '0001-01-01' }));
  });
});

describe('sums past 2^53', () => {
  it('keep all their digits in every report, and in its cursor', async () => {
    const whales = [await openAccount(ledger, { id: uuid(11) }), await openAccount(ledger, { id: uuid(12) })];
    for (const whale of whales) {
      for (const amount of [...Array(10).fill(1e15), whale === whales[0] ? 1 : 3]) {
        await whale.book('topups', { amount });
        await whale.book('consumptions', { amount, model: 'vast', agent_id: 'vast' });
      }
    }
    const text = async (path: string) => (await ledger.api.get(path).expect(200)).text;
    const [own, sum] = [`account_id=${uuid(11)}`, '10000000000000001'];
    expect(await text(ROLLUP)).toContain(`"consumed":${sum},`);
    expect(await text(`${USAGE}?account=${uuid(11)}`)).toContain(`"consumed":${sum},`);
    expect(await text(`${USAGE}?group_by=model`)).toContain('"consumed":20000000000000004,');
    expect(await text('/api/admins/credits/rollup')).toContain(`"total_credits_deducted_cents":${sum},`);
    expect(await text(`/api/accounts/${uuid(11)}/credits`)).toContain(`"total_credits":${sum},"used_credits":${sum},`);
    expect((await text(`/v1/credits/usage?${own}&group_by=day`)).split(`:${sum}`)).toHaveLength(4);
    expect((await text(`/v1/credits/summary?${own}`)).split(`:${sum}`)).toHaveLength(4);

    const [{ debits }] = await ledger.sql('SELECT sum(abs(delta)) AS debits FROM events');
    expect(await text('/v1/reports/trial-balance')).toContain(`"total_debits":${debits},"total_credits":${debits}}`);
    const ranked = await readAllPages(ledger, ROLLUP, { from: '2026-04-04', limit: 1 });
    expect(ranked.map(({ account_id }) => account_id)).toEqual([uuid(12), uuid(11)]);
  });
});
