// The fixtures are what each release wrote and answered. When a test here fails, mend the code and never the fixture.
import { Webhook } from 'standardwebhooks';
import {
  CHECKOUT,
  eventually,
  type Ledger,
  type Receiver,
  startLedger,
  startReceiver,
  untilUpgraded,
} from '../support';
import { has, RELEASES } from './releases';
import { type Books, expectImportsKnown, expectReplays, expectSameReads, keptCheckpoint } from './support/books';
import { breaksBetween } from './support/compatibility';
import { ADMIN_KEY } from './support/exchange';
import { readFixture, restoreFrozenLedger } from './support/fixtures';
import { surfaceOf } from './support/surface';

describe.each(RELEASES)('a ledger that release %s wrote', (release) => {
  let receiver: Receiver;
  let books: Books;
  let ledger: Ledger;

  beforeAll(async () => {
    receiver = await startReceiver();
    books = JSON.parse(readFixture(release, 'books.json', receiver.url));
    const DATABASE_URL = await restoreFrozenLedger(receiver.url, release);
    const env = { DATABASE_URL, LEDGER_ADMIN_KEY: ADMIN_KEY, LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true' };
    ledger = await startLedger({ sandbox: true, env });
  });
  afterAll(() => Promise.all([ledger?.stop(), receiver.close()]));

  async function expectVerified(): Promise<void> {
    await untilUpgraded(ledger.url);
    expect(await ledger.cli(['verify', '--checkpoint', keptCheckpoint(books)])).toMatchObject({ code: 0, stderr: '' });
  }

  it('gives the answers that the release gave', () => expectSameReads(ledger.url, books));

  it('replays its commands, and writes nothing', () => expectReplays(ledger.url, books));

  it('knows the rows that it imported', () => expectImportsKnown(ledger.url, books, release));

  it('verifies against the checkpoint kept from then', expectVerified);

  it('has every route, field and choice of the release, and requires no new input', async () => {
    const { body: today } = await ledger.api.get('/openapi.json').expect(200);
    expect(breaksBetween(JSON.parse(readFixture(release, 'openapi.json')), today)).toEqual([]);
  });

  // From here on, the ledger is in use again.
  const post = async (path: string, body = {}, key = ADMIN_KEY) =>
    (await ledger.as(key).post(`/v1/accounts/${path}`).send(body)).body;
  const balanceOf = async (account: string) => (await ledger.api.get(`/v1/accounts/${account}/balance`)).body;

  it('sends the messages that were waiting, under their ids and signed with the same secret', async () => {
    const waiting = books.reads.find(({ path }) => path === `/v1/webhooks/${books.ids.pending}/deliveries`)!.answer
      .data;
    await ledger.sql(`UPDATE deliveries SET next_attempt_at = now() WHERE status = 'pending'`);
    await eventually(() => expect(receiver.received()).toHaveLength(waiting.length));

    const signer = new Webhook(books.secrets.pending!);
    const sent = receiver.received('/pending').map(({ text, headers }) => {
      const { data } = signer.verify(text, headers as Record<string, string>) as any;
      if (books.secrets.rotated) new Webhook(books.secrets.rotated).verify(text, headers as Record<string, string>);
      return [headers['webhook-id'], data.id];
    });
    expect(sent.sort()).toEqual(waiting.map(({ id, event_id }: any) => [id, event_id]).sort());
  });

  it('lets a bound key capture the hold that it placed', async () => {
    const entry = await post(`acme/holds/${books.ids.boundHold}/capture`, { amount: 20 }, books.secrets.bound);
    expect(entry).toMatchObject({ delta: -20, member_id: books.ids.ada });
  });

  it('expires plan credits that were held across a period end of the release', async () => {
    const before = await balanceOf('ada');
    expect(await post(`ada/holds/${books.ids.pinningHold}/release`)).toMatchObject({ status: 'released' });
    // The first release did not record how much room its rollover had left. Later, 100 of the 900 fit into it.
    const expired = has(release, 'e145acf') ? 800 : 900;
    expect(await balanceOf('ada')).toMatchObject({ balance: before.balance - expired, held: 0 });
  });

  it("refunds a charge of the period before, and leaves this period's use alone", async () => {
    const { period } = await balanceOf('ada');
    expect(await post('ada/refunds', { entry_id: books.ids.februaryCharge })).toMatchObject({ delta: 75 });
    expect(await balanceOf('ada')).toMatchObject({ period });
  });

  it('refunds what is left of each debt, and no more', async () => {
    for (const [debt, delta] of Object.entries({ unpaidDebt: 150, partlyRepaidDebt: 900, repaidDebt: 260 })) {
      const refund = { entry_id: books.ids[debt] };
      expect(await post('bob/refunds', refund)).toMatchObject({ delta });
      expect(await post('bob/refunds', refund)).toMatchObject({ code: 'refund_exceeds_consumption' });
    }
  });

  if (has(release, 'e145acf')) {
    it('captures a priced hold, and carries the fraction on', async () => {
      const { fraction } = await balanceOf('eve');
      const entry = await post(`eve/holds/${books.ids.pricedHold}/capture`, { price: 'smart', output_tokens: 2000 });
      expect(entry).toMatchObject({ delta: -18, price_version: 2 });
      expect(await balanceOf('eve')).toMatchObject({ fraction, held: 0 });
      expect(fraction).not.toBe('0');
    });

    it('repays the debt of a reversal with a refund', async () => {
      expect(await post('finn/refunds', { entry_id: books.ids.disputedCharge })).toMatchObject({ balance_after: 75 });
    });

    it('sends what a paused webhook missed, once it is resumed', async () => {
      const missed = books.reads.find(({ path }) => path === `/v1/webhooks/${books.ids.paused}/deliveries`)!.answer
        .data;
      await ledger.api.patch(`/v1/webhooks/${books.ids.paused}`).send({ enabled: true }).expect(200);
      const sent = () => receiver.received('/paused').map(({ headers }) => headers['webhook-id']);
      await eventually(() => expect(sent().sort()).toEqual(missed.map(({ id }: any) => id).sort()));
      expect(missed).not.toEqual([]);
    });

    it('changes to the plan that was pending', async () => {
      await ledger.setClock('2026-03-10T10:00:00Z');
      expect((await ledger.api.get('/v1/accounts/gus')).body).toMatchObject({ plan: 'mini', pending_plan: null });
    });
  }

  it('goes on through its next periods, and still verifies', async () => {
    await ledger.setClock('2026-05-01T00:00:00Z');
    await ledger.api.get('/v1/reports/trial-balance?as_of=2026-05-01T00:00:00Z').expect(200);

    const { body: members } = await ledger.api.get('/v1/accounts/acme/members').expect(200);
    expect(members.data).toContainEqual(expect.objectContaining({ member_id: books.ids.ada, monthly_limit: 250 }));
    await expectVerified();
  });
});

it("keeps every release's commands, flags, choices and settings, and its client's functions and types", async () => {
  const today = await surfaceOf(CHECKOUT);
  const released = RELEASES.flatMap((release) => JSON.parse(readFixture(release, 'surface.json')) as string[]);
  expect(released.filter((name) => !today.includes(name))).toEqual([]);
});
