import { type Ledger, startLedger } from '../support';
import { createDice } from '../support/dice';
import { type Endpoint, type Event, event, newId, purchaseFor, startEndpoint } from './stripe';
import { line, PRICES, subscribe } from './stripe-billing';

let ledger: Ledger;
let endpoint: Endpoint;
let twin: Endpoint;

beforeAll(async () => {
  ledger = await startLedger();
  const { secret } = await post('/v1/keys', { name: 'stripe', scopes: ['credits:issue', 'credits:read'] });
  [endpoint, twin] = await Promise.all([startEndpoint(ledger.url, secret, PRICES), startEndpoint(ledger.url, secret)]);
});
afterAll(async () => {
  await Promise.all([endpoint?.stop(), twin?.stop()]);
  await ledger.stop();
});

const post = async (path: string, body: object) => (await ledger.api.post(path).send(body).expect(201)).body;
const get = async (path: string) => (await ledger.api.get(path).expect(200)).body;
const entries = async (account: string) => (await get(`/v1/accounts/${account}/entries?order=asc`)).data;
const deltas = async (account: string) => (await entries(account)).map(({ delta }: any) => delta);

/** The balance, and what its grants are worth. */
async function standing(account: string) {
  const { data } = await get(`/v1/accounts/${account}/grants`);
  const { balance } = await get(`/v1/accounts/${account}/balance`);
  return { balance, value: data.reduce((total: number, { value }: any) => total + value, 0) };
}

async function deliver(...events: Event[]) {
  for (const sent of events) expect([sent.type, await endpoint.deliver(sent)]).toEqual([sent.type, 200]);
}

const begun = async (terms = {}) => purchaseFor((await post('/v1/accounts', {})).id, terms);

async function bought(terms = {}) {
  const purchase = await begun(terms);
  await deliver(purchase.completed);
  return purchase;
}

describe('a checkout', () => {
  it('tops up once, with what was paid net of tax', async () => {
    const { account, session, completed } = await begun();
    const statuses = await Promise.all([endpoint, twin, endpoint].map((copy) => copy.deliver(completed)));
    await deliver(event('checkout.session.completed', session));
    expect(statuses).toEqual([200, 200, 200]);
    expect(await entries(account)).toMatchObject([
      { delta: 1000, paid: { amount: 5000, currency: 'USD' }, payment_id: session.payment_intent },
    ]);
  });

  it('waits for a delayed payment to succeed', async () => {
    const { account, session, completed } = await bought({ payment_status: 'unpaid' });
    await deliver(event('checkout.session.async_payment_failed', session));
    expect(await deltas(account)).toEqual([]);

    const succeeded = event('checkout.session.async_payment_succeeded', { ...session, payment_status: 'paid' });
    await deliver(succeeded, completed, succeeded);
    expect(await deltas(account)).toEqual([1000]);
  });

  it('tops up once when a coupon covers it', async () => {
    const free = { payment_status: 'no_payment_required', payment_intent: null, amount_total: 0, total_details: null };
    const { account, completed } = await bought(free);
    await deliver(completed);
    expect(await entries(account)).toMatchObject([{ delta: 1000, paid: { amount: 0 } }]);
  });

  it.each([
    ['jpy', 5000],
    ['kwd', 5000],
    ['huf', 5000],
    ['isk', 50],
    ['ugx', 50],
    ['mga', 500_000],
  ])("in %s is booked in ISO 4217's minor units, and refunded in Stripe's", async (currency, amount) => {
    const { account, refund } = await bought({ currency });
    await deliver(refund(3000).created);
    expect(await entries(account)).toMatchObject([{ paid: { amount } }, { delta: -500 }]);
  });

  it('is passed over if it sells something else', async () => {
    const { account, session } = await bought({ metadata: {} });
    await deliver(
      event('checkout.session.completed', { ...session, mode: 'subscription', metadata: { credits: '5' } }),
      event('customer.created', { id: newId('cus'), object: 'customer' }),
    );
    expect(await deltas(account)).toEqual([]);
  });

  it('is left for Stripe to retry while the ledger refuses it, and the cause is logged', async () => {
    const { completed } = purchaseFor('latecomer');
    expect(await endpoint.deliver(completed)).toBe(500);
    await post('/v1/accounts', { external_id: 'latecomer' });
    await deliver(completed);
    expect(await deltas('latecomer')).toEqual([1000]);
    expect(endpoint.log()).toMatch(new RegExp(`${completed.id} failed: .*account`));
  });

  it.each([
    ['another secret', { secret: 'whsec_another' }],
    ['another body', { payload: '{}' }],
    ['an old time', { timestamp: Math.floor(Date.now() / 1000) - 600 }],
  ])('is refused if it was signed with %s', async (_, signing) => {
    const { account, completed } = await begun();
    expect(await endpoint.deliver(completed, signing)).toBe(400);
    expect(await deltas(account)).toEqual([]);
  });
});

describe('a refund', () => {
  it('reverses its share of what was charged, once', async () => {
    const { account, refund } = await bought();
    const { created, succeeded } = refund(1500);
    await deliver(created, succeeded, created);
    expect(await deltas(account)).toEqual([1000, -250]);
    expect(await standing(account)).toEqual({ balance: 750, value: 3750 });
  });

  it('in thirds takes every credit, the spent ones as debt', async () => {
    const { account, refund } = await bought();
    await post(`/v1/accounts/${account}/consumptions`, { amount: 400 });
    await deliver(refund(2000).created, refund(2000).created, refund(2000).created);
    expect(await deltas(account)).toEqual([1000, -400, -333, -333, -334]);
  });

  it('that is worth less than a credit takes one, which counts towards the next', async () => {
    const { account, refund } = await bought({ metadata: { credits: '10' } });
    await deliver(refund(100).created, refund(2900).created);
    expect(await deltas(account)).toEqual([10, -1, -4]);
  });

  it('is left for Stripe to retry until its top-up is in', async () => {
    const { account, completed, refund } = await begun();
    const { created } = refund(6000);
    expect(await endpoint.deliver(created)).toBe(409);
    await deliver(completed, created, completed);
    expect(await deltas(account)).toEqual([1000, -1000]);
  });

  it.each(['failed', 'canceled'] as const)('that has %s gives its share back', async (end) => {
    const { account, refund } = await bought();
    const events = refund(1500);
    await deliver(events.created, events[end], events.created, events[end]);
    expect(await deltas(account)).toEqual([1000, -250, 250]);
  });

  it("touches only its own payment among an account's", async () => {
    const first = await bought();
    const second = purchaseFor(first.account);
    await deliver(second.completed, first.refund(3000).created, second.refund(600).created);
    const [one, two, ...reversals] = await entries(first.account);
    expect(reversals).toMatchObject([
      { entry_id: one.id, delta: -500 },
      { entry_id: two.id, delta: -100 },
    ]);
  });

  it('in another currency than its payment is not guessed at', async () => {
    const { account, refund } = await bought();
    const { object } = refund(3000).created.data;
    expect(await endpoint.deliver(event('refund.created', { ...object, currency: 'jpy' }))).toBe(500);
    expect(await deltas(account)).toEqual([1000]);
  });
});

describe('a dispute', () => {
  it('takes nothing while it is an inquiry', async () => {
    const { account, dispute } = await bought();
    const { inquired, dropped } = dispute(6000);
    await deliver(inquired, dropped);
    expect(await deltas(account)).toEqual([1000]);
  });

  it('reverses its share once, and gives it back once, at its worth, when it is won', async () => {
    const { account, dispute } = await bought({ metadata: { credits: '7' } });
    const { created, withdrawn, won, reinstated } = dispute(2000);
    await deliver(created, withdrawn);
    expect(await standing(account)).toEqual({ balance: 5, value: 3571 });
    await deliver(won, reinstated, withdrawn);
    expect(await deltas(account)).toEqual([7, -2, 2]);
    expect(await standing(account)).toEqual({ balance: 7, value: 5000 });
  });

  it('that is heard to be won before it is heard of mints nothing and takes nothing', async () => {
    const { account, dispute } = await bought();
    const { created, won } = dispute(6000);
    await deliver(won, created);
    expect(await standing(account)).toEqual({ balance: 1000, value: 5000 });
  });

  it('of a whole payment that was partly refunded takes the rest, and keeps it when it is lost', async () => {
    const { account, refund, dispute } = await bought();
    const { withdrawn, lost, partlyReinstated } = dispute(6000);
    await deliver(refund(1500).created, withdrawn, partlyReinstated, lost);
    expect(await deltas(account)).toEqual([1000, -250, -750]);
  });

  it('takes over the share of a refund that fails because of it', async () => {
    const { account, refund, dispute } = await bought();
    const [{ created, failed }, { withdrawn, won }] = [refund(1500), dispute(6000)];
    await deliver(created, withdrawn, failed);
    expect(await standing(account)).toEqual({ balance: 0, value: 0 });
    await deliver(won);
    expect(await standing(account)).toEqual({ balance: 1000, value: 5000 });
  });

  it('that found nothing to take is judged again when it is lost', async () => {
    const { account, refund, dispute } = await bought();
    const [{ created, failed }, { withdrawn, lost }] = [refund(6000), dispute(6000)];
    await deliver(created, withdrawn, failed, lost);
    expect(await deltas(account)).toEqual([1000, -1000, 1000, -1000]);
  });

  it('leaves the credits that it gave back open to a refund', async () => {
    const { account, refund, dispute } = await bought();
    await deliver(dispute(1500).won, refund(6000).created);
    expect(await deltas(account)).toEqual([1000, -250, 250, -750, -250]);
  });

  it('neither takes nor gives back credits that had expired', async () => {
    const { account, dispute } = await bought();
    await post(`/v1/accounts/${account}/consumptions`, { amount: 400 });
    await post(`/v1/accounts/${account}/expiries`, { amount: 500 });
    const { withdrawn, won } = dispute(6000);
    await deliver(withdrawn, withdrawn, won, withdrawn);
    expect(await deltas(account)).toEqual([1000, -400, -500, -500, 500]);
    expect(await standing(account)).toEqual({ balance: 100, value: 500 });
  });
});

it('books an invoice, and by the real clock gives one that is long past a month from now', async () => {
  const { account, invoice } = subscribe((await post('/v1/accounts', {})).id);
  await deliver(invoice([line('basic', 3000, '2020-04-01', '2020-05-01')]).paid);

  const [{ delta, recorded_at, expires_at }] = await entries(account);
  const days = Math.round((Date.parse(expires_at) - Date.parse(recorded_at)) / 86_400_000);
  expect(delta).toBe(3000);
  expect([28, 29, 30, 31]).toContain(days);
});

it("carries on from the entries that release e145acf's example wrote", async () => {
  const { account, session, completed, refund, dispute } = await begun();
  const [failed, open, payment_id] = [refund(600), dispute(1500), session.payment_intent];
  const step = (number: number, path: string, { data }: Event, body: object) => {
    const { id, amount } = data.object as { id: string; amount: number };
    const metadata = { stripe_payment: payment_id, stripe_claim: id, stripe_amount: String(amount) };
    const request = ledger.api.post(`/v1/accounts/${account}/${path}`);
    return request.set('Idempotency-Key', `stripe:${payment_id}:${number}`).send({ ...body, reason: id, metadata });
  };
  const terms = { paid: { amount: 5000, currency: 'usd' }, payment_id, metadata: { stripe_total: '6000' } };
  const { id: entry_id } = await post(`/v1/accounts/${account}/topups`, { amount: 1000, ...terms });
  await step(1, 'adjustments', failed.created, { entry_id, delta: -100 });
  await step(2, 'topups', failed.failed, { amount: 100, paid: { amount: 500, currency: 'USD' } });
  await step(3, 'adjustments', open.created, { entry_id, delta: -250 });

  await deliver(completed, failed.created, failed.failed, open.created, open.won);
  expect(await deltas(account)).toEqual([1000, -100, 100, -250, 250]);
  expect(await standing(account)).toEqual({ balance: 1000, value: 5000 });
});

it.each([1, 2, 3, 4])(
  'ends the same whatever the order, with every event sent twice at once (seed %i)',
  async (seed) => {
    const dice = createDice(seed);
    const { account, completed, refund, dispute } = await begun();
    const [kept, failed, won, lost] = [refund(600), refund(1200), dispute(2400), dispute(900)];
    let waiting = [completed, kept.created, kept.succeeded, failed.created, failed.failed]
      .concat([won.created, won.withdrawn, won.won, won.reinstated, lost.withdrawn, lost.lost])
      .flatMap((sent) => [endpoint, twin].map((copy) => ({ sent, copy, turn: dice.int(0, 1e6) })))
      .sort((a, b) => a.turn - b.turn);

    while (waiting.length > 0) {
      const sending = waiting.slice(0, 8);
      const statuses = await Promise.all(sending.map(({ sent, copy }) => copy.deliver(sent)));
      expect(statuses.filter((status) => status !== 200 && status !== 409)).toEqual([]);
      waiting = [...waiting.slice(8), ...sending.filter((_, n) => statuses[n] === 409)];
    }
    expect(await standing(account)).toEqual({ balance: 750, value: 3750 });
  },
);
