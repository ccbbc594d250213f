import type { Sql } from '@app/database';
import { hasMoreRowsThan } from '@app/projections';
import { eventually, type Ledger, startLedger } from '../support';
import {
  createKey,
  inOneBatch,
  invalid,
  openAccount,
  postCloudEvent,
  problem,
  readAllPages,
  type TestAccount,
} from './calls';

const USAGE = '/v1/reports/usage';
const PAGE = 'https://app.example.com';

let ledger: Ledger;
let acme: TestAccount;
let birch: TestAccount;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true, env: { LEDGER_CORS_ORIGINS: `http://localhost:5173, ${PAGE}/` } });
  await ledger.setClock('2026-03-10T12:00:00Z');
  [acme, birch] = [await openAccount(ledger, { credits: 1000 }), await openAccount(ledger, { credits: 1000 })];
});
afterAll(() => ledger.stop());

/** These fields of each row, read one row a page. */
const table = async (query: object, ...fields: string[]) =>
  (await readAllPages(ledger, USAGE, { limit: 1, ...query })).map((row) => ['key', ...fields].map((name) => row[name]));

describe('cost and margin', () => {
  beforeAll(async () => {
    const rates = { input_tokens: { credits: 1, per: 1000 }, output_tokens: { credits: 2, per: 1000 } };
    await ledger.api.put('/v1/prices/dear').send({ rates, markup_percent: 50 }).expect(200);
    const dear = { price: 'dear', model: 'dear', input_tokens: 400, cached_input_tokens: 100, output_tokens: 100 };
    await acme.book('consumptions', { ...dear, agent_id: 'scout', labels: { feature: 'chat', team: 'a:b' } });
    await acme.book('consumptions', { cost: '0.2', model: 'cheap', labels: { feature: 'search' } });
    await birch.book('consumptions', { amount: 0, model: 'dear', labels: { feature: 'chat' } });
    await birch.book('consumptions', { amount: 5, settled: true, occurred_at: '2026-02-01T00:00:00Z' });
  });

  it('ranks by the whole credits, or by the exact cost', async () => {
    const query = { account: acme.id, group_by: 'model' };
    expect(await table(query, 'consumed', 'cost')).toEqual([
      ['cheap', 1, '0.2'],
      ['dear', 0, '0.9'],
    ]);
    expect(await table({ ...query, order: 'cost' })).toEqual([['dear'], ['cheap']]);
  });

  it('adds up tokens, and the margin of just those that have a base cost', async () => {
    const fields = ['cost', 'input_tokens', 'cached_input_tokens', 'output_tokens', 'base_cost', 'margin'];
    expect(await table({ group_by: 'month' }, ...fields)).toEqual([
      ['2026-02-01', '5', 0, 0, 0, null, null],
      ['2026-03-01', '1.1', 400, 100, 100, '0.6', '0.3'],
    ]);
    expect(await table({ group_by: 'price' }, 'cost', 'margin')).toEqual([
      [null, '5.2', null],
      ['dear', '0.9', '0.3'],
    ]);
  });

  it('shows a bound key no base cost and no margin', async () => {
    const { api } = await createKey(ledger, ['credits:read'], { account: acme.id });
    const { body } = await api.get(USAGE).query({ account: acme.id }).expect(200);
    expect(body.data).toMatchObject([{ cost: '1.1', base_cost: null, margin: null }]);
  });

  it('groups by a label, with null for the consumptions that lack it', async () => {
    expect(await table({ group_by: 'label:feature', order: 'cost' }, 'cost', 'event_count')).toEqual([
      [null, '5', 1],
      ['chat', '0.9', 2],
      ['search', '0.2', 1],
    ]);
    expect(await table({ group_by: 'label:feature', account: acme.id })).toEqual([['search'], ['chat']]);
    expect(await table({ group_by: 'label:team', model: 'dear' }, 'event_count')).toEqual([
      ['a:b', 1],
      [null, 1],
    ]);
  });

  it.each([
    [{ label: 'team:a:b', group_by: 'model' }, [['dear', 1]]],
    [{ label: 'feature:chat', model: 'dear' }, [['2026-03-10', 2]]],
    [{ label: 'feature:', group_by: 'week' }, []],
    [
      { model: 'dear', group_by: 'agent' },
      [
        ['scout', 1],
        [null, 1],
      ],
    ],
    [{ price: 'dear', agent_id: 'scout', group_by: 'member' }, [[null, 1]]],
    [{ agent_id: 'scout', group_by: 'month' }, [['2026-03-01', 1]]],
  ])('filters by %j', async (query, expected) => expect(await table(query, 'event_count')).toEqual(expected));

  it.each([
    ['group_by', 'group_by=label:'],
    ['group_by', 'group_by=label:Feature'],
    ['label', 'label=feature'],
    ['label', `label=feature:${'x'.repeat(256)}`],
    ['label', 'label=feature:chat&label=team:a'],
    ['label', 'label=feature:chat&group_by=label:team'],
    ['group_by', 'label=feature:chat&group_by=member'],
    ['price', 'group_by=label:feature&price=dear'],
    ['agent_id', 'label=feature:chat&agent_id=scout'],
    ['order', 'order=margin'],
  ])('refuses the %s of %s', (field, query) => ledger.api.get(`${USAGE}?${query}`).expect(invalid(field)));

  it('tells when a label has too many rows in a range to be ranked', async () => {
    const isOver = (most: number, filter = {}) =>
      hasMoreRowsThan({ query: ledger.sql } as Sql, filter, 'feature', most);
    const ofAcme = { accountId: acme.id };
    expect([
      await isOver(1, ofAcme),
      await isOver(2, ofAcme),
      await isOver(1),
      await isOver(0, { to: '2026-03-09' }),
    ]).toEqual([true, false, true, false]);
  });

  it("lists the labels in use, and a customer's key only its own", async () => {
    const keys = async (query: object) =>
      (await readAllPages(ledger, '/v1/reports/labels', { limit: 1, ...query })).map(({ key }) => key);
    expect([await keys({}), await keys({ account: acme.name }), await keys({ account: birch.id })]).toEqual([
      ['feature', 'team'],
      ['feature', 'team'],
      ['feature'],
    ]);
    const { api } = await createKey(ledger, ['credits:read'], { account: birch.id });
    for (const query of [{}, { account: acme.id }])
      await api.get('/v1/reports/labels').query(query).expect(problem(403, 'forbidden'));
  });
});

describe('finding a charge', () => {
  const ids = async (path: string, query: object) =>
    (await readAllPages(ledger, path, { limit: 1, ...query })).map(({ id }) => id);

  it('finds a conversation in one account by sequence, and in all of them by when it occurred', async () => {
    const say = async (account: TestAccount, day: number, conversation_id = 'c 1') =>
      (await account.book('consumptions', { amount: 1, conversation_id, occurred_at: `2026-03-0${day}T00:00:00Z` })).id;
    const [second, third, first] = [await say(acme, 2), await say(birch, 3), await say(acme, 1)];
    await say(acme, 4, 'c 2');

    const query = { conversation_id: 'c 1' };
    expect(await ids('/v1/entries', query)).toEqual([third, second, first]);
    expect(await ids(`${acme.path}/entries`, query)).toEqual([first, second]);
    expect(await ids(`${acme.path}/entries`, { ...query, order: 'asc' })).toEqual([second, first]);
    expect(await ids(`${acme.path}/entries`, { ...query, from: '2026-03-02' })).toEqual([second]);
    expect(await ids(`${acme.path}/entries`, { ...query, type: 'refund' })).toEqual([]);

    await ledger.api.get('/v1/entries').expect(invalid('conversation_id'));
    const { api } = await createKey(ledger, ['credits:read']);
    await api.get('/v1/entries').query(query).expect(problem(403, 'forbidden'));
  });

  it('finds an idempotency key in any space, but for a bound key only in its own', async () => {
    const { api } = await createKey(ledger, ['credits:read', 'credits:consume'], { account: acme.id });
    const consume = async (by: typeof api, idempotency_key: string) =>
      (await inOneBatch(ledger, acme, [{ type: 'consume', amount: 1, idempotency_key }], by))[0].entry.id;
    const [backend, bound] = [await consume(ledger.api, 'job-1'), await consume(api, 'job-1')];
    const { body: event } = await postCloudEvent(ledger, acme, { amount: 1 }, api).expect(201);
    const foundByBound = async (idempotency_key: string) =>
      (await api.get(`${acme.path}/entries`).query({ idempotency_key }).expect(200)).body.data.map(({ id }: any) => id);

    expect(await ids(`${acme.path}/entries`, { idempotency_key: 'job-1' })).toEqual([bound, backend]);
    expect([await foundByBound('job-1'), await foundByBound(event.idempotency_key)]).toEqual([[bound], [event.id]]);
    expect(await ids(`${acme.path}/entries`, { idempotency_key: 'job-1', conversation_id: 'c 1' })).toEqual([]);
    expect(await ids(`${birch.path}/entries`, { idempotency_key: 'job-1' })).toEqual([]);
  });

  it("finds the top-up that answered a repeated invoice's key, and no entry for a hold's", async () => {
    const topup = await acme.book('topups', { amount: 1, stripe_invoice_id: 'in_1' });
    await acme.post('topups', { amount: 1, stripe_invoice_id: 'in_1' }, 'again').expect(201);
    await acme.post('holds', { amount: 1 }, 'hold').expect(201);
    expect(await ids(`${acme.path}/entries`, { idempotency_key: 'again' })).toEqual([topup.id]);
    expect(await ids(`${acme.path}/entries`, { idempotency_key: 'hold' })).toEqual([]);
  });
});

describe('a page on another origin', () => {
  const preflight = (path: string, origin: string) =>
    ledger.as().options(path).set({ origin, 'access-control-request-headers': 'authorization, idempotency-key' });

  it('may call the native API and /v1/credits/ if it is named, and read their errors', async () => {
    for (const path of [`${acme.path}/consumptions`, '/v1/credits/balance']) {
      expect((await preflight(path, PAGE).expect(204)).headers).toMatchObject({
        'access-control-allow-origin': PAGE,
        'access-control-allow-headers': 'authorization, idempotency-key',
        'access-control-allow-methods': expect.stringContaining('POST'),
      });
    }
    for (const [api, status] of [
      [ledger.api, 200],
      [ledger.as(), 401],
    ] as const) {
      expect((await api.get(`${acme.path}/balance`).set('origin', PAGE).expect(status)).headers).toMatchObject({
        'access-control-allow-origin': PAGE,
        'access-control-expose-headers': expect.stringContaining('Idempotent-Replayed'),
        vary: 'Origin',
      });
    }
  });

  it('may not if it is not named, nor read the metrics', async () => {
    for (const answer of [
      await preflight('/v1/accounts', `${PAGE}.example.net`),
      await ledger.api.get('/v1/accounts').set('origin', 'null'),
      await ledger.api.get('/metrics').set('origin', PAGE),
    ]) {
      expect(answer.headers).not.toHaveProperty('access-control-allow-origin');
    }
  });
});

describe('these read models', () => {
  const answers = () =>
    Promise.all([
      table({ group_by: 'model', order: 'cost' }, 'consumed', 'event_count', 'cost', 'input_tokens', 'margin'),
      table({ group_by: 'label:feature' }, 'margin'),
      table({ group_by: 'label:feature', account: acme.id }, 'cost'),
      readAllPages(ledger, '/v1/entries', { conversation_id: 'c 1' }),
    ]);

  it('are checked by verify, and made again by rebuild', async () => {
    const before = await answers();
    await ledger.sql('UPDATE ledger_labels SET margin = 7; DELETE FROM label_usage; DELETE FROM conversation_entries');
    expect(await ledger.cli(['verify'])).toMatchObject({ code: 1, stderr: expect.stringContaining('label_usage') });
    expect(await ledger.cli(['rebuild'])).toMatchObject({ code: 0 });
    expect(await answers()).toEqual(before);
  });

  it('give null for a new figure and 503 for a new question, until an upgrade has filled them', async () => {
    const before = await answers();
    const details = 'uncharged, input_tokens, cached_input_tokens, output_tokens, marked_up, base_cost, margin';
    for (const name of ['daily_usage', 'ledger_usage', 'label_usage', 'ledger_labels']) {
      await ledger.sql(`UPDATE ${name} SET (${details}) = (0, 0, 0, 0, 0, 0, 0)`);
    }
    await ledger.sql(`
      DELETE FROM conversation_entries;
      UPDATE wallets SET unfilled_usage = NULL;
      INSERT INTO fills (name, events_total) VALUES ('usage', 0)`);

    expect(await table({ account: acme.id, model: 'cheap' }, 'consumed', 'cost', 'input_tokens')).toEqual([
      ['2026-03-10', 1, null, null],
    ]);
    for (const path of [
      `${USAGE}?order=cost`,
      '/v1/entries?conversation_id=c',
      `${acme.path}/entries?conversation_id=c`,
    ]) {
      await ledger.api.get(path).expect(problem(503, 'unavailable'));
    }
    const newcomer = await openAccount(ledger);
    await ledger.api.get(USAGE).query({ account: newcomer.id, order: 'cost' }).expect(200);

    await ledger.replica();
    await eventually(() => ledger.api.get('/health/ready').expect(200, { status: 'ok', upgrading: false }));
    expect(await answers()).toEqual(before);
  });
});
