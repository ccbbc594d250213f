// Each forgery is made by someone who owns the database: every hash, posting and balance is mended afterwards.
import { ReadModelFault, rebuild, verifyDatabase } from '@app/audit';
import type { Pool } from '@app/database';
import { createDatabase, runCli, startLedger } from '../support';
import { ACME, ADA, BOB, CLEO, DEV, STUDIO } from './support/every-event';
import { expectFault, forgerOf, type Forgery } from './support/forger';
import {
  frozenChanges,
  frozenEvents,
  openPool,
  readWholeJournal,
  rehashed,
  storeEvents,
  storeFrozenPlan,
  unguarded,
  verifyLines,
} from './support/journal';

const EVENTS = frozenEvents(2);
const CHANGES = frozenChanges();
const [BACKEND, BOUND] = CHANGES.filter(({ type }) => type === 'key_created').map(({ data }) => data.id);
const { eventOf, added, altered, removed, underTerms } = forgerOf(EVENTS);
const NEVER_WAS = '00000000-0000-4000-8000-0000000000ff';

const drawn = (account: string, amount: number) => [{ grant_id: eventOf(account, 'topup').id, amount }];
const joining = (member_id: string) => ({
  member_id,
  allocation: { monthly_limit: null, rollover_enabled: false },
  pending: null,
});
const replenishment = { actor: 'system', category: 'replenish', priority: 50, delta: 500 };

describe('an export', () => {
  it('passes with a lawful event added, so the forgeries below fail for their own reasons', async () => {
    const { events } = added(ACME, 'consume', { delta: -5, draws: drawn(ACME, 5) });
    await expect(verifyLines(events, CHANGES)).resolves.toMatchObject({ events: EVENTS.length + 1 });
  });

  it('passes wherever it was cut, also between the events of one command', async () => {
    for (const { position } of EVENTS) await verifyLines(EVENTS.slice(0, position), CHANGES);
  });

  it("passes in any order across accounts, as a cluster may give, also cut before a member's opening", async () => {
    const accounts = [...new Set(EVENTS.map(({ account_id }) => account_id))];
    for (const first of accounts) {
      const events = rehashed(
        EVENTS.toSorted((a, b) => Number(b.account_id === first) - Number(a.account_id === first)),
      );
      await verifyLines(events, CHANGES);
      await verifyLines(
        events.filter(({ account_id }) => account_id === first),
        CHANGES,
      );
    }
  });

  it.each<[string, () => Forgery, RegExp]>([
    [
      'a member that is an organization',
      () => added(ACME, 'member_allocated', joining(STUDIO)),
      /not a user's account/,
    ],
    [
      'a member that is later opened as an organization',
      () => {
        const { events, position } = added(ACME, 'member_allocated', joining(NEVER_WAS));
        const opening = { ...eventOf(ACME, 'account_opened').data, external_id: null };
        return { events: added(NEVER_WAS, 'account_opened', opening, events).events, position };
      },
      /not a user's account/,
    ],
    [
      'a refund of 5,000,000 on a consumption of 130',
      () => added(BOB, 'refund', { entry_id: eventOf(BOB, 'consume').id, delta: 5_000_000, returns: [] }),
      /refunds 5000000 of a consumption that has 130 left/,
    ],
    [
      'refunds that only together exceed their consumption',
      () => added(ACME, 'refund', { entry_id: eventOf(ACME, 'consume', 1).id, delta: 161, returns: [] }),
      /refunds 161 of a consumption that has 160 left/,
    ],
    [
      "a refund of another account's consumption",
      () => added(BOB, 'refund', { entry_id: eventOf(ADA, 'consume').id, delta: 1, returns: [] }),
      /no consumption that charged this account/,
    ],
    [
      'a debt of 7,000 on an overdraft of 0',
      () => added(ADA, 'consume', { delta: -8470, draws: [], debt_ahead: 0 }),
      /needs 8470 credits, with 1470 available and an overdraft_limit of 0/,
    ],
    ['a replenishment on an account that has none', () => added(BOB, 'topup', replenishment), /no auto_replenish/],
    [
      'a replenishment of another amount than the terms give',
      () => altered(eventOf(ACME, 'topup', 1), { delta: 501 }),
      /delta is 501, but should be 500/,
    ],
    [
      'a replenishment that was left out',
      () => removed(eventOf(ACME, 'topup', 1)),
      /0 replenishments, but calls for 1/,
    ],
    [
      'a draw on a grant that never existed',
      () => added(BOB, 'consume', { delta: -5, draws: [{ grant_id: NEVER_WAS, amount: 5 }] }),
      /grant .* which the account does not have/,
    ],
    [
      'a draw out of burn order',
      () => added(ADA, 'consume', { delta: -5, draws: [{ grant_id: eventOf(ADA, 'topup', 1).id, amount: 5 }] }),
      /its draws is .* but should be/,
    ],
    [
      'the capture of a hold that never existed',
      () => added(ACME, 'consume', { delta: -5, draws: drawn(ACME, 5), hold_id: NEVER_WAS }),
      /hold .* was not open/,
    ],
    [
      'a second capture of a hold',
      () => added(ACME, 'consume', { delta: -5, draws: drawn(ACME, 5), hold_id: eventOf(ACME, 'hold_placed').id }),
      /hold .* was not open/,
    ],
    ['an expiry that was left out', () => removed(eventOf(CLEO, 'expiry')), /expiry of the grant .* should have been/],
    [
      'a lapse that was left out',
      () => removed(eventOf(ACME, 'hold_expired')),
      /lapse of the hold .* should have been/,
    ],
    [
      'an expiry at another time',
      () => altered(eventOf(CLEO, 'expiry'), { due_at: '2026-03-06T00:00:00.000Z' }),
      /due_at .* should be "2026-03-05/,
    ],
    [
      'a spend from a frozen account',
      () => altered(eventOf(DEV, 'consume', 1), { overdraw: undefined, schema: 1 }),
      /frozen/,
    ],
    [
      'a top-up of a closed account',
      () => added(DEV, 'topup', { category: 'purchased', priority: 50, delta: 5 }),
      /closed account/,
    ],
    [
      "a spend past the account's day",
      () => underTerms(eventOf(CLEO, 'consume'), { daily_limit: 15 }),
      /daily_limit of 15/,
    ],
    [
      "a spend past a member's day",
      () => added(STUDIO, 'consume', { delta: -91, draws: [], member_id: CLEO }, withoutReplenishing()),
      /its member's daily_limit of 90/,
    ],
    [
      "a spend past a member's allowance",
      () => {
        const allocation = { monthly_limit: 79, rollover_enabled: false };
        const { position } = eventOf(ACME, 'hold_placed');
        return { ...altered(eventOf(ACME, 'member_allocated', 1), { allocation }), position };
      },
      /past its member's allowance/,
    ],
    [
      'a spend for a member who has left',
      () => added(ACME, 'consume', { delta: -5, draws: drawn(ACME, 5), member_id: BOB }),
      /member who had left/,
    ],
    [
      'a reversal of more than its top-up',
      () => altered(eventOf(DEV, 'adjustment'), { delta: -101 }),
      /reverses 101 of a top-up that has 100 left/,
    ],
    [
      'a charge that forgets the fraction',
      () => altered(eventOf(CLEO, 'consume', 1), { delta: 0, draws: [] }),
      /charges 0, but its cost and the account's fraction come to 1/,
    ],
    [
      'more money than a request can name',
      () => altered(eventOf(BOB, 'topup'), { schema: 2, paid: { amount: 1e15 + 1, currency: 'USD' } }),
      /its paid is malformed or out of range/,
    ],
    [
      'more tokens than a request can name',
      () => altered(eventOf(BOB, 'consume'), { output_tokens: 1e15 + 1 }),
      /its output_tokens is malformed or out of range/,
    ],
    [
      'an invoice that tops up twice',
      () => added(ADA, 'topup', { category: 'purchased', priority: 50, delta: 200, stripe_invoice_id: 'in_1' }),
      /"in_1" is that of an earlier event/,
    ],
    [
      'credits that the ledger gave itself no cause to give',
      () => added(BOB, 'adjustment', { actor: 'system', delta: 5, draws: [], reason: 'gift' }),
      /nothing in the books called for it/,
    ],
  ])('is a fault with %s', (_, forge, reason) => expectFault(forge(), reason));

  function withoutReplenishing(): any[] {
    const terms = { ...eventOf(STUDIO, 'account_opened').data.terms, auto_replenish: null };
    return added(STUDIO, 'terms_changed', { terms }).events;
  }

  it.each<[string, () => Forgery, RegExp]>([
    [
      'a refill above its plan',
      () => altered(eventOf(CLEO, 'topup', -1), { delta: 1_000_000 }),
      /tops up 1000000, which is not what version 1 of the plan "pro" gives/,
    ],
    [
      'a cost below its price',
      () => altered(eventOf(CLEO, 'consume'), { cost: '16.4' }),
      /not what version 1 of the price "chat" gives/,
    ],
    ['an actor that is no key', () => altered(eventOf(BOB, 'topup'), { actor: NEVER_WAS }), /no key in the change log/],
    [
      'an actor without the scope',
      () => altered(eventOf(BOB, 'topup'), { actor: BOUND }),
      /lacks the scope credits:issue/,
    ],
    [
      "a bound key on another's account",
      () => altered(eventOf(BOB, 'consume'), { actor: BOUND }),
      /does not reach this account/,
    ],
  ])('is a fault with %s, which only the change log shows', async (_, forge, reason) => {
    await verifyLines(forge().events);
    await expectFault(forge(), reason, CHANGES);
  });

  it('takes any key whose scopes allow the event', () =>
    verifyLines(altered(eventOf(BOB, 'topup'), { actor: BACKEND }).events, CHANGES));
});

it('passes a sandbox whose clock was set back after its plans were made, but no use of a version replaced by then', async () => {
  const ledger = await startLedger({ sandbox: true });
  try {
    for (const name of ['Old', 'New']) {
      await ledger.api.put('/v1/plans/pro').send({ name, monthly_credits: 100 }).expect(200);
    }
    await ledger.setClock('2001-01-01T00:00:00Z');
    const open = async () => (await ledger.api.post('/v1/accounts').send({ plan: 'pro' }).expect(201)).body.id;
    const first = await open();
    // A cluster keeps no order across accounts that are sealed together.
    await readWholeJournal(ledger);
    const second = await open();
    const events = await readWholeJournal(ledger);
    const changes = (await ledger.api.get('/v1/changes').expect(200)).body.data;
    await verifyLines(events, changes);

    const forged = (account: string) => altered(eventOf(account, 'topup', 0, events), { plan_version: 1 }, events);
    await expectFault(forged(second), /version 1 of the plan "pro", which had been replaced/, changes);
    await expectFault(
      { ...forged(first), position: 4 },
      /version 2 of the plan "pro", which had not been set/,
      changes,
    );

    // Its periods end, too, before the time that the log gives those versions.
    await ledger.setClock('2001-02-15T00:00:00Z');
    await ledger.api.get(`/v1/accounts/${first}/balance`).expect(200);
    const pool = await openPool(ledger.databaseUrl);
    await verifyDatabase(pool).finally(() => pool.close());
  } finally {
    await ledger.stop();
  }
});

describe('a database', () => {
  const RELEASED = frozenEvents();
  let url: string;
  let pool: Pool;

  beforeAll(async () => {
    url = await createDatabase();
    pool = await openPool(url);
    await storeFrozenPlan(pool);
  });
  afterEach(() =>
    unguarded(
      pool,
      `DELETE FROM events; DELETE FROM positions; DELETE FROM unsealed;
        UPDATE checkpoint SET position = 0, digest = decode(repeat('00', 32), 'hex')`,
    ),
  );
  afterAll(() => pool.close());

  const balances = () => pool.query('SELECT account_id, balance FROM wallets ORDER BY 1');

  it('is never called sound with a forged refund: not by verify, not by rebuild, and not after it', async () => {
    const { id: entry_id, recorded_at: consumed_at } = eventOf(BOB, 'consume', 0, RELEASED);
    const refund = { entry_id, consumed_at, delta: 5_000_000, returns: [] };
    const { events, position } = added(BOB, 'refund', refund, RELEASED);
    await storeEvents(pool, events);

    for (const command of ['verify', 'rebuild']) {
      const { code, stdout, stderr } = await runCli([command], { env: { DATABASE_URL: url } });
      expect({ code, stderr }).toEqual({
        code: 1,
        stderr: expect.stringContaining(`Fault: position ${position}, account ${BOB}: it refunds 5000000`),
      });
      expect(stdout + stderr).not.toMatch(/sound|was right|run "credit-ledger rebuild"/);
    }
    await expect(verifyDatabase(pool)).rejects.toThrow('it refunds 5000000');
  });

  it.each<[string, object]>([
    ['draws on a grant', { draws: [{ grant_id: NEVER_WAS, amount: 5 }] }],
    ['captures a hold', { draws: [], hold_id: NEVER_WAS }],
  ])('is not rebuilt from a journal that %s which never existed', async (_, fields) => {
    const { events, position } = added(BOB, 'consume', { delta: -5, ...fields }, RELEASED);
    await storeEvents(pool, events);
    await pool.query('UPDATE wallets SET balance = 1');
    const before = await balances();

    await expect(verifyDatabase(pool)).rejects.not.toThrow(ReadModelFault);
    await expect(rebuild(pool)).rejects.toMatchObject({ place: { position }, reason: expect.stringMatching(/follow/) });
    expect(await balances()).toEqual(before);
  });

  it('has every account that is a member', async () => {
    const { events, position } = added(ACME, 'member_allocated', joining(NEVER_WAS), RELEASED);
    await storeEvents(pool, events);
    await expect(verifyDatabase(pool)).rejects.toMatchObject({
      place: { position },
      reason: expect.stringContaining("not a user's account"),
    });
  });

  it("checks the first release's refills, which name no version, against every version of their plan", async () => {
    const { events, position } = altered(eventOf(ADA, 'topup', -1, RELEASED), { delta: 1_000_000 }, RELEASED);
    await storeEvents(pool, events);
    await expect(verifyDatabase(pool)).rejects.toMatchObject({
      place: { position },
      reason: expect.stringContaining('what no version of the plan "pro" gives'),
    });
  });
});
