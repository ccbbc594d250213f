import { randomUUID } from 'node:crypto';
import { createKey, openAccount, type TestAccount } from '../api/calls';
import { type Ledger, startLedger } from '../support';
import { creditsError, expectSchema, itWithSpecs } from './published';

const NOW = '2026-05-02T08:54:55.020Z';
const HISTORY = '/v1/credits/history';
const asset_id = randomUUID();

let ledger: Ledger;
let account: TestAccount;
let api: Ledger['api'];
const history = async (query: object = {}) => (await api.get(HISTORY).query(query).expect(200)).body;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  await ledger.setClock(NOW);
  account = await openAccount(ledger);
  ({ api } = await createKey(ledger, ['credits:read'], { account: account.id }));
  await account.book('topups', { amount: 5000, stripe_invoice_id: 'in_1' });
  const { id } = await account.book('consumptions', { amount: 1800, asset_id, occurred_at: '2026-01-01T00:00:00Z' });
  await account.book('holds', { amount: 100 });
  await account.book('refunds', { entry_id: id, amount: 300 });
  await account.book('adjustments', { delta: -20, reason: 'correction' });
  await account.book('expiries', { amount: 80 });
});
afterAll(() => ledger.stop());

describe("Roughy's history", () => {
  it('lists every entry, last recorded first, with all six fields', async () => {
    const ids = (await account.entries()).map(({ id }) => id);
    const rest = { asset_id: null, stripe_invoice_id: null, created_at: NOW };
    expect(await history({ unknown: 'ignored' })).toEqual({
      items: [
        { id: ids[4], type: 'expiry', delta: -80, ...rest },
        { id: ids[3], type: 'adjustment', delta: -20, ...rest },
        { id: ids[2], type: 'refund', delta: 300, ...rest },
        { id: ids[1], type: 'consume_asset', delta: -1800, ...rest, asset_id },
        { id: ids[0], type: 'topup', delta: 5000, ...rest, stripe_invoice_id: 'in_1' },
      ],
      total: 5,
      limit: 50,
      offset: 0,
    });
  });

  it.each([
    [2, 0, [-80, -20]],
    [2, 2, [300, -1800]],
    [2, 4, [5000]],
    [200, 5, []],
    [1, Number.MAX_SAFE_INTEGER, []],
  ])('gives at most %d entries from offset %d', async (limit, offset, deltas) => {
    expect(await history({ limit, offset })).toMatchObject({
      items: deltas.map((delta) => ({ delta })),
      total: 5,
      limit,
      offset,
    });
  });

  it.each(['limit=0', 'limit=201', 'limit=', 'limit=ten', 'offset=-1', 'offset=0.5', 'offset=', 'account_id='])(
    'refuses %s with 422',
    (query) => api.get(`${HISTORY}?${query}`).expect(creditsError(422, 'validation_error', query.split('=')[0])),
  );

  it('needs a key that may read', async () => {
    await ledger.as().get(HISTORY).expect(creditsError(401, 'unauthenticated'));
    await ledger.as('sk_unknown').get(HISTORY).expect(creditsError(401, 'unauthenticated'));
    const spender = await createKey(ledger, ['credits:consume'], { account: account.id });
    await spender.api.get(HISTORY).expect(creditsError(403, 'forbidden'));
  });

  it('needs an unbound key to name the account', async () => {
    await ledger.api.get(HISTORY).expect(creditsError(422, 'validation_error', 'account_id'));
    await ledger.api.get(HISTORY).query({ account_id: 'nobody' }).expect(creditsError(404, 'not_found'));
    for (const account_id of [account.id, account.name]) {
      await ledger.api
        .get(HISTORY)
        .query({ account_id })
        .expect(200, await history({ account_id }));
    }
  });

  itWithSpecs("fits Roughy's published schema", async () => {
    expectSchema('roughy-history.txt', 'LedgerHistoryResponse', await history());
  });

  it('includes an expiry from the instant it is due', async () => {
    const lapsing = await openAccount(ledger);
    const read = async () => (await ledger.api.get(HISTORY).query({ account_id: lapsing.id }).expect(200)).body;
    expect(await read()).toMatchObject({ items: [], total: 0 });
    await lapsing.book('topups', { amount: 9, expires_at: '2026-05-02T09:00:00Z' });
    await ledger.setClock('2026-05-02T09:00:00Z');
    expect(await read()).toMatchObject({ items: [{ type: 'expiry', delta: -9 }, { type: 'topup' }], total: 2 });
  });
});

describe("Roughy's balance", () => {
  it('is what is available, so without what is held', async () => {
    expect((await api.get('/v1/credits/balance').expect(200)).body.balance).toBe(3300);
  });
});
