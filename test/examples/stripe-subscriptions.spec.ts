import { LedgerClient } from '@app/client';
import { applyStripeEvent, StripeEventError, type StripeOptions } from '@app/stripe';
import { type Ledger, startLedger } from '../support';
import { createLightDice, type Dice } from '../support/dice';
import { type Event, event, newId, purchaseFor, signed } from './stripe';
import { type Billing, line, PRICES, remaining, startBilling, subscribe, unused } from './stripe-billing';
import { type Held, type Scene, STORIES } from './stripe-stories';

let server: Ledger;
let billing: Billing;
let admin: LedgerClient;
let ledger: LedgerClient;
let year = 2030;
let now = '';

beforeAll(async () => {
  [server, billing] = await Promise.all([startLedger({ sandbox: true }), startBilling()]);
  admin = new LedgerClient({ url: server.url, apiKey: server.adminKey });
  const { secret } = await admin.keys.create({ name: 'stripe', scopes: ['credits:issue', 'credits:read'] });
  ledger = new LedgerClient({ url: server.url, apiKey: secret });
});
afterAll(() => Promise.all([server?.stop(), billing?.stop()]));

/** The clock only moves forward, so each test that moves it has a year of its own. */
const nextYear = () => (year += (year + 1) % 4 === 0 ? 2 : 1);
const d = (date: string) => `${year}-${date.padEnd(8, 'T00')}:00:00.000Z`;
const subscribed = async () => subscribe((await admin.accounts.create({})).id);
const apply = (sent: Event, options?: StripeOptions) =>
  applyStripeEvent(ledger, signed(sent), { prices: PRICES, stripe: billing.stripe, ...options });
const deltas = async (account: string) =>
  (await admin.entries.list(account, { order: 'asc' }).all()).map(({ delta }) => delta);

/** Every event twice, shuffled, and three at a time. One that is too early is sent again, as Stripe would. */
async function applyShuffled(events: Event[], dice: Dice) {
  const waiting = [...events, ...events]
    .map((sent) => ({ sent, turn: dice.int(0, 1e6) }))
    .sort((a, b) => a.turn - b.turn)
    .map(({ sent }) => sent);

  for (let rounds = 0; waiting.length > 0; rounds++) {
    expect(rounds).toBeLessThan(30);
    const attempt = (sent: Event) =>
      apply(sent).catch((error) => (error.code === 'too_early' ? waiting.push(sent) : Promise.reject(error)));
    await Promise.all(waiting.splice(0, 3).map(attempt));
  }
}

async function standing(account: string) {
  const [grants, { balance }] = await Promise.all([admin.grants.list(account).all(), admin.balance(account)]);
  const held = new Map<string, Held>();
  for (const { remaining, value, starts_at, expires_at } of grants) {
    const [start, end] = [starts_at && starts_at > now ? starts_at.slice(5, 10) : null, expires_at!.slice(5, 10)];
    const [credits = 0, worth = 0] = held.get(end + start) ?? [];
    held.set(end + start, [credits + remaining, worth + value!, start, end]);
  }
  const debt = grants.reduce((total, grant) => total + grant.remaining, 0) - balance;
  return { grants: [...held.keys()].sort().map((key) => held.get(key)), debt };
}

const setClock = (date: string) => server.setClock((now = d(date)));

describe('in order, and with every event doubled and shuffled', () => {
  it.each(STORIES.map((story, seed) => ({ ...story, seed })))('$name', async ({ tell, revenue, seed }) => {
    nextYear();
    const subscriptions = await Promise.all([subscribed(), subscribed()]);
    const tellings = subscriptions.map((subscription) => tell(subscription, d));

    async function play(copy: number, { on, spend, events = [], grants, debt = 0 }: Scene) {
      const { account } = subscriptions[copy]!;
      if (spend) await admin.consume(account, { amount: spend });
      if (copy === 0) for (const sent of events) await apply(sent);
      else await applyShuffled(events, createLightDice(seed));
      expect({ copy, on, ...(await standing(account)) }).toEqual({ copy, on, grants, debt });
    }

    for (const [place, { on }] of tellings[0]!.entries()) {
      await setClock(on);
      await Promise.all(tellings.map((scenes, copy) => play(copy, scenes[place]!)));
    }

    const query = { from: `${year}-01-01`, to: now.slice(0, 10), group_by: 'account' } as const;
    const rows = await admin.reports.revenue(query).all();
    const [inOrder, shuffled] = subscriptions.map(({ account }) => {
      const { key, currency, ...figures } = rows.find((row) => row.key === account) ?? {};
      return { paid: 0, reversed: 0, earned: 0, expired: 0, ...figures } as Record<string, any>;
    });
    expect(shuffled).toEqual(inOrder);
    const { paid, reversed, earned, expired } = inOrder!;
    expect({ kept: paid - reversed, earned, expired }).toEqual({ earned: 0, expired: 0, ...revenue });
  });
});

describe('on the first of April', () => {
  beforeAll(() => (nextYear(), setClock('04-01')));

  const april = (price = 'basic', amount = 3000) => line(price, amount, d('04-01'), d('05-01'));
  const elevenLines = () => Array.from({ length: 11 }, (_, n) => april(n < 10 ? 'support' : 'basic'));

  it('a year is booked without a call to Stripe, and its worth adds up', async () => {
    const { account, invoice } = await subscribed();
    const { id, paid } = invoice([line('mini', 10_001, d('04-01'), `${year + 1}-04-01`, { quantity: 1.5 })]);
    const calls = billing.requests.length;
    expect(await apply(paid, { graceHours: 0 })).toEqual({ status: 'booked' });
    expect(billing.requests).toHaveLength(calls);

    const grants = await admin.grants.list(account).all();
    const terms = { amount: 1050, category: 'subscription', name: '1.5 × mini', only_for: ['mini-*'] };
    expect(grants).toMatchObject(Array(12).fill(terms));
    expect(grants.reduce((total, { value }) => total + value!, 0)).toBe(10_001);
    expect(grants.map((grant) => grant.expires_at).sort()[11]).toBe(`${year + 1}-04-01T00:00:00.000Z`);
    expect(await admin.balance(account)).toMatchObject({ balance: 12_600, scheduled: 11_550 });
    expect(await admin.entries.topups({ payment_id: id }).all()).toHaveLength(1);
  });

  it('the lines that an event leaves out are asked for, and a refund is shared among all that was sold', async () => {
    const { account, invoice } = await subscribed();
    const { paid, refund } = invoice(elevenLines());
    await apply(paid);
    await apply(refund(3300).created);
    expect(await deltas(account)).toEqual([3000, -300]);
  });

  it("a first part of a month gives its share, in ISO 4217's units", async () => {
    const { account, invoice } = await subscribed();
    await apply(invoice([remaining('basic', 100_000, d('04-01'), d('04-11'))], { currency: 'isk' }).paid);
    expect(await admin.grants.list(account).all()).toMatchObject([{ amount: 968, paid: { amount: 1000 } }]);
  });

  it('an invoice that comes again gives only a line whose price has been added since', async () => {
    const { account, invoice } = await subscribed();
    const { paid } = invoice([april('pro'), april('basic')]);
    await apply(paid, { prices: { basic: { credits: 50 } } });
    await apply(paid);
    expect(await deltas(account)).toEqual([50, 9000]);
  });

  it('an invoice that was cut short is finished before its refund is taken', async () => {
    const { account, invoice } = await subscribed();
    const { paid, refund } = invoice([april('basic'), april('mini')]);
    const { created } = refund(3000);
    const refused = { ...PRICES, mini: { credits: 700, only_for: [] } };
    await expect(apply(paid, { prices: refused })).rejects.toThrow(/only_for/);
    await expect(apply(created)).rejects.toMatchObject({ code: 'too_early' });
    await apply(paid);
    await apply(created);
    expect(await deltas(account)).toEqual([3000, 700, -1500, -350]);
  });

  it('credits come back with their restriction, and an end that was moved', async () => {
    const { account, invoice } = await subscribed();
    const { paid, dispute } = invoice([april('mini')]);
    await apply(paid);
    const [grant] = await admin.grants.list(account).all();
    await admin.grants.update(account, grant!.id, { expires_at: d('09-01') });
    await apply(dispute(3000).won);
    expect(await deltas(account)).toEqual([700, -700, 700]);
    expect(await admin.grants.list(account).all()).toMatchObject([
      { category: 'subscription', only_for: ['mini-*'], expires_at: d('09-01'), value: 3000 },
    ]);
  });

  it('a change does not wait for an invoice that was voided', async () => {
    const { account, invoice } = await subscribed();
    const voided = invoice([april()], { status: 'void' });
    await apply(invoice([unused(voided, 3000, d('04-01')), remaining('pro', 9000, d('04-01'), d('05-01'))]).paid);
    expect(await deltas(account)).toEqual([9000]);
  });

  it('what sells no credits is ignored, with the reason', async () => {
    const { account, invoice } = await subscribed();
    const { paid, refund } = invoice([april('support'), april('constructor')]);
    expect(await apply(paid)).toEqual({ status: 'ignored', reason: expect.stringContaining('options.prices') });
    expect(await apply(refund(100).created)).toMatchObject({ reason: expect.stringContaining('gives no credits') });
    expect(await deltas(account)).toEqual([]);
  });

  it('an event that cannot be booked is an error that names the cause, and writes nothing', async () => {
    const { account, invoice } = await subscribed();
    const [unheard, shared] = [invoice([april()]), newId('pi')];
    const [twice] = [invoice([april()], {}, shared), invoice([april()], {}, shared)];
    const pack = purchaseFor(account, { metadata: { credits: 'many' } });
    const alone = { stripe: undefined };

    const cases: [Event, StripeEventError['code'], RegExp, StripeOptions?][] = [
      [subscribe().invoice([april()]).paid, 'unbookable', /no account in metadata.account/],
      [invoice([april()], { parent: null }).paid, 'unbookable', /not a subscription's/],
      [invoice([april()], { parent: undefined }).paid, 'unbookable', /API version/],
      [invoice(elevenLines()).paid, 'unbookable', /more lines.*options.stripe/, alone],
      [invoice([line('basic', 3000, d('04-01'), d('04-01'))]).paid, 'unbookable', /no period/],
      [invoice([unused(unheard, 100, d('04-30'), { credited: null })]).paid, 'unbookable', /does not name the line/],
      [invoice([unused(unheard, 100, d('04-30')), april('pro')]).paid, 'too_early', new RegExp(unheard.id)],
      [unheard.refund(100).created, 'too_early', new RegExp(unheard.id)],
      [unheard.refund(100).created, 'too_early', /options.stripe/, alone],
      [twice.refund(100).created, 'unbookable', /does not say which/],
      [pack.completed, 'unbookable', /metadata.credits/],
      [pack.refund(100).created, 'too_early', /no top-up yet/],
      [event('invoice.paid', undefined as never), 'unbookable', /snapshot/],
    ];
    for (const [sent, code, cause, options] of cases) {
      const error = await apply(sent, options).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(StripeEventError);
      expect(error).toMatchObject({ code, message: expect.stringMatching(cause) });
    }
    await expect(apply(subscribe('nobody').invoice([april()]).paid)).rejects.toThrow(/account/);
    expect(await deltas(account)).toEqual([]);
  });

  it.each([
    [{ graceHours: -1 }, /graceHours/],
    [{ prices: { basic: { credits: 0.5 } } }, /prices.basic.credits/],
    [{ prices: { basic: 3000 } }, /prices.basic.credits/],
    [{ prices: { basic: { credits: 5, trial_credits: -1 } } }, /prices.basic.trial_credits/],
    [{ prices: { basic: { credits: 5, onlyFor: ['mini'] } } }, /prices.basic has onlyFor/],
  ])('the options %j are refused', (options, cause) =>
    expect(apply(subscribe('nobody').invoice([april()]).paid, options as never)).rejects.toThrow(cause),
  );
});
