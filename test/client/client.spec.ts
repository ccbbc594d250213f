import { CaptureError, InsufficientCreditsError, isLedgerError, LedgerClient } from '@app/client';
import { randomUUID } from 'node:crypto';
import { type Ledger, startLedger } from '../support';

let server: Ledger;
let ledger: LedgerClient;

beforeAll(async () => {
  server = await startLedger();
  ledger = new LedgerClient({ url: server.url, apiKey: server.adminKey });
});
afterAll(() => server.stop());

async function accountWith(amount: number, external_id = `team/${randomUUID()} ?é`): Promise<string> {
  await ledger.accounts.create({ external_id });
  await ledger.topUp(external_id, { amount });
  return external_id;
}

it('posts each of the five commands', async () => {
  const account = await accountWith(100);
  const { id } = await ledger.consume(account, { amount: 30, model: 'Smart' });
  await ledger.refund(account, { entry_id: id, amount: 10 });
  await ledger.adjust(account, { delta: -5, reason: 'typo' });
  await ledger.expire(account, { amount: 1 });
  expect(await ledger.balance(account)).toMatchObject({ balance: 74, available: 74 });
  expect(await ledger.entries.get(account, id)).toMatchObject({ delta: -30, model: 'Smart' });
  expect(await ledger.grants.list(account).all()).toMatchObject([{ remaining: 74 }]);
});

it('follows billing: a new period, a longer life, a chargeback, and the statement of it all', async () => {
  const account = await accountWith(100);
  await ledger.request('PUT', '/v1/plans/{code}', { path: { code: 'pro' }, body: { monthly_credits: 1000 } });
  expect(await ledger.accounts.startPeriod(account, { plan: 'pro' })).toMatchObject({ plan: 'pro' });

  const { id } = await ledger.topUp(account, { amount: 50, payment_id: 'pay_1' });
  const expires_at = '2999-01-01T00:00:00.000Z';
  expect(await ledger.grants.update(account, id, { expires_at })).toMatchObject({ id, expires_at });
  expect(await ledger.entries.topups({ payment_id: 'pay_1' }).all()).toMatchObject([{ id }]);
  await ledger.adjust(account, { entry_id: id, reason: 'chargeback' });
  await ledger.consume(account, { amount: 1130, overdraw: true });

  expect(await ledger.accounts.statement(account, { from: '2000-01-01', to: '2999-01-01' })).toMatchObject({
    opening: 0,
    totals: { topup: 1150, adjustment: -50, consume: -1130 },
    closing: -30,
  });
});

it('sets a price, and is charged what it was quoted', async () => {
  const account = await accountWith(100);
  const price = await ledger.prices.put('studio/sketch', { rates: { images: { credits: 5, per: 2 } } });
  expect(await ledger.prices.list().all()).toContainEqual(price);

  const usage = { price: 'studio/sketch', quantities: { images: 3 } };
  expect(await ledger.quote(account, usage)).toEqual({ amount: 7, cost: '7.5', allowed: true, code: null });
  await ledger.consume(account, usage);
  expect(await ledger.balance(account)).toMatchObject({ balance: 93, fraction: '0.5' });
});

it('charges once when the first answer is lost', async () => {
  const account = await accountWith(100);
  let attempts = 0;
  const lossy: typeof fetch = async (url, init) => {
    const response = await fetch(url, init);
    if (++attempts === 1) throw new Error('connection lost');
    return response;
  };
  const entry = await new LedgerClient({ url: server.url, apiKey: server.adminKey, fetch: lossy }).consume(account, {
    amount: 30,
  });
  expect([attempts, entry.balance_after, (await ledger.balance(account)).balance]).toEqual([2, 70, 70]);
});

it('means the same by a key of any script, alone or in a batch', async () => {
  const account = await accountWith(100);
  const { id } = await ledger.consume(account, { amount: 1 }, { idempotencyKey: 'заказ-7' });
  const items = [
    { type: 'consume', account, amount: 1, idempotency_key: 'заказ-7' },
    { type: 'consume', account, amount: 500 },
  ] as const;
  expect(await ledger.batch(items, { minimal: true })).toMatchObject([
    { status: 201, replayed: true, id },
    { status: 402 },
  ]);
});

it('throws refusals as typed errors', async () => {
  const account = await accountWith(5);
  const short = await ledger.consume(account, { amount: 8 }).catch((error) => error);
  expect(short).toBeInstanceOf(InsufficientCreditsError);
  expect(short).toMatchObject({ status: 402, code: 'insufficient_credits', available: 5, required: 8 });
  const taken = await ledger.accounts.create({ external_id: account }).catch((error) => error);
  expect([isLedgerError(taken, 'account_exists'), isLedgerError(taken, 'not_found')]).toEqual([true, false]);
});

it('gives a list row by row, or a page at a time', async () => {
  const account = await accountWith(100);
  await ledger.batch([1, 2, 3, 4].map((amount) => ({ type: 'consume', account, amount })));
  const entries = ledger.entries.list(account, { limit: 2, order: 'asc' });
  const sequences = [];
  for await (const { sequence } of entries) sequences.push(sequence);
  expect(sequences).toEqual([1, 2, 3, 4, 5]);
  const { next_cursor } = await entries.page();
  expect((await entries.page(next_cursor)).data).toMatchObject([{ sequence: 3 }, { sequence: 4 }]);
});

it('keeps a sum past 2^53 exact', async () => {
  const account = await accountWith(1);
  await ledger.consume(account, { amount: 1 });
  await ledger.batch(
    Array.from({ length: 20 }, (_, at) => ({ type: at % 2 ? 'consume' : 'topup', account, amount: 1e15 })),
  );
  expect((await ledger.balance(account)).period.used).toBe(10_000_000_000_000_001n);
});

describe('withHold', () => {
  it('holds while the job runs, and captures its cost', async () => {
    const account = await accountWith(100);
    const { result, entry } = await ledger.withHold(account, { amount: 80 }, async () => ({
      result: await ledger.balance(account),
      amount: 30,
      model: 'Smart',
    }));
    expect(result).toMatchObject({ held: 80, available: 20 });
    expect(entry).toMatchObject({ delta: -30, model: 'Smart' });
    expect(await ledger.balance(account)).toMatchObject({ held: 0, available: 70 });
  });

  it("releases the hold and throws the job's error", async () => {
    const account = await accountWith(100);
    await expect(ledger.withHold(account, { amount: 80 }, () => Promise.reject(new Error('no luck')))).rejects.toThrow(
      'no luck',
    );
    expect(await ledger.holds.list(account).all()).toMatchObject([{ status: 'released' }]);
  });

  it('does not start a job that cannot be paid for', async () => {
    const job = jest.fn();
    await expect(ledger.withHold(await accountWith(10), { amount: 80 }, job)).rejects.toBeInstanceOf(
      InsufficientCreditsError,
    );
    expect(job).not.toHaveBeenCalled();
  });

  it('loses neither the result nor the hold when the job costs more than there is', async () => {
    const account = await accountWith(100);
    const error = await ledger
      .withHold(account, { amount: 80 }, () => ({ result: 'done', amount: 101 }))
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(CaptureError);
    expect(error).toMatchObject({ result: 'done', cause: { code: 'insufficient_credits' } });
    expect(await ledger.holds.capture(account, error.holdId)).toMatchObject({ delta: -80 });
  });
});
