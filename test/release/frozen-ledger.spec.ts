// The fixtures are what the release wrote and answered. When a test here fails, mend the code and never the fixture.
import { Webhook } from 'standardwebhooks';
import { CHECKOUT, eventually, type Ledger, type Receiver, runSql, startLedger, startReceiver } from '../support';
import { type Books, expectImportsKnown, expectReplays, expectSameReads } from './support/books';
import { breaksBetween } from './support/compatibility';
import { ADMIN_KEY } from './support/exchange';
import { readFixture, restoreFrozenLedger } from './support/fixtures';
import { surfaceOf } from './support/surface';

let receiver: Receiver;
let books: Books;
let ledger: Ledger;

beforeAll(async () => {
  receiver = await startReceiver();
  books = JSON.parse(readFixture('books.json', receiver.url));
});
afterAll(() => receiver.close());

async function upgrade(beforehand?: string): Promise<void> {
  const DATABASE_URL = await restoreFrozenLedger(receiver.url);
  if (beforehand) await runSql(DATABASE_URL, beforehand);
  const env = { DATABASE_URL, LEDGER_ADMIN_KEY: ADMIN_KEY, LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true' };
  ledger = await startLedger({ sandbox: true, env });
}

async function expectVerified(): Promise<void> {
  expect(await ledger.cli(['verify', '--checkpoint', books.checkpoint])).toMatchObject({ code: 0, stderr: '' });
}

describe('a ledger that the release wrote, once migrated', () => {
  beforeAll(() => upgrade());
  afterAll(() => ledger?.stop());

  it('gives the answers that the release gave', () => expectSameReads(ledger.url, books));

  it('replays its commands, and writes nothing', () => expectReplays(ledger.url, books));

  it('knows the rows that it imported', () => expectImportsKnown(ledger.url, books));

  it('verifies against the checkpoint kept from then', expectVerified);

  it('has every route, field and choice of the release, and requires no new input', async () => {
    const { body: today } = await ledger.api.get('/openapi.json').expect(200);
    expect(breaksBetween(JSON.parse(readFixture('openapi.json')), today)).toEqual([]);
  });
});

describe('a ledger that the release wrote, in use again', () => {
  beforeAll(() => upgrade(`UPDATE webhook_queue.job SET start_after = now() WHERE state = 'retry'`));
  afterAll(() => ledger?.stop());

  const post = async (path: string, body = {}, key = ADMIN_KEY) =>
    (await ledger.as(key).post(`/v1/accounts/${path}`).send(body)).body;
  const balanceOf = async (account: string) => (await ledger.api.get(`/v1/accounts/${account}/balance`)).body;

  it('sends the messages that were waiting, under their ids and signed with the same secret', async () => {
    const waiting = books.reads.find(({ path }) => path === `/v1/webhooks/${books.ids.pending}/deliveries`)!.answer
      .data;
    await eventually(() => expect(receiver.received()).toHaveLength(waiting.length));

    const signer = new Webhook(books.secrets.pending!);
    const sent = receiver.received('/pending').map(({ text, headers }) => {
      const { data } = signer.verify(text, headers as Record<string, string>) as any;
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
    expect(await balanceOf('ada')).toMatchObject({ balance: before.balance - 900, held: 0 });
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

  it('goes on through its next periods, and still verifies', async () => {
    await ledger.setClock('2026-05-01T00:00:00Z');
    await ledger.api.get('/v1/reports/trial-balance?as_of=2026-05-01T00:00:00Z').expect(200);

    const { body: members } = await ledger.api.get('/v1/accounts/acme/members').expect(200);
    expect(members.data).toContainEqual(expect.objectContaining({ member_id: books.ids.ada, monthly_limit: 250 }));
    await expectVerified();
  });
});

it("keeps the release's commands, flags, choices and settings, and its client's functions and types", async () => {
  const today = await surfaceOf(CHECKOUT);
  expect(JSON.parse(readFixture('surface.json')).filter((name: string) => !today.includes(name))).toEqual([]);
});
