// Builds each release from git, and runs it beside today's code. RELEASES_DIR keeps those builds for the next run.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import {
  type Ledger,
  type Receiver,
  runCli,
  scratchDir,
  startLedger,
  startReceiver,
  startServer,
  untilUpgraded,
} from '../support';
import { has, RELEASES } from './releases';
import {
  type Books,
  checkpointAt,
  expectImportsKnown,
  expectReplays,
  expectSameReads,
  keptCheckpoint,
  writeBooks,
} from './support/books';
import { BUILD_TIMEOUT_MS, buildRelease } from './support/checkout';
import { ADMIN_KEY } from './support/exchange';

const SETTINGS = { LEDGER_SANDBOX: 'true', LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true', LEDGER_ADMIN_KEY: ADMIN_KEY };

let receiver: Receiver;

beforeAll(async () => {
  receiver = await startReceiver();
});
afterAll(() => receiver.close());

/** What a command printed. It must succeed. */
async function run(...[args, options]: Parameters<typeof runCli>): Promise<string> {
  const { code, stdout, stderr } = await runCli(args, options);
  expect({ args, code, stderr }).toMatchObject({ args, code: 0 });
  return stdout;
}

async function all(rows: AsyncIterable<any>): Promise<any[]> {
  const found = [];
  for await (const row of rows) found.push(row);
  return found;
}

function saved(text: string): string {
  const file = join(scratchDir(), 'saved');
  writeFileSync(file, text);
  return file;
}

describe.each(RELEASES)("what release %s stored, opened by today's code", (release) => {
  let folder: string;
  let books: Books;
  let exported: string;
  let changes: string | undefined;

  beforeAll(async () => {
    const checkout = await buildRelease(release);
    folder = scratchDir();
    const options = { env: SETTINGS, cwd: folder, checkout };
    const server = await startServer(SETTINGS, folder, checkout);
    try {
      books = await writeBooks(server.url, receiver.url, release, checkout);
      exported = await run(['export'], options);
      if (has(release, 'e145acf')) changes = await run(['export', '--changes'], options);
      await run(['backup', 'backup.tar.gz'], options);
    } finally {
      await server.stop();
    }
  }, BUILD_TIMEOUT_MS);

  async function expectWhole(cwd: string): Promise<void> {
    const options = { env: SETTINGS, cwd };
    const server = await startServer(SETTINGS, cwd);
    try {
      await expectSameReads(server.url, books);
      await expectReplays(server.url, books);
      await expectImportsKnown(server.url, books, release);
      await untilUpgraded(server.url);
      await run(['verify', '--checkpoint', keptCheckpoint(books)], options);
      expect(await run(['export'], options)).toBe(exported);
      if (changes) expect(await run(['export', '--changes'], options)).toBe(changes);
      await run(['rebuild'], options);
      await expectSameReads(server.url, books);
    } finally {
      await server.stop();
    }
  }

  it('is whole in its data folder', () => expectWhole(folder));

  it('is whole in its backup', async () => {
    const restored = scratchDir();
    await run(['restore', join(folder, 'backup.tar.gz')], { cwd: restored });
    await expectWhole(restored);
  });

  it('verifies as an export', async () => {
    const log = changes ? ['--changes', saved(changes)] : [];
    const printed = await run(['verify', '-', ...log, '--checkpoint', keptCheckpoint(books)], { stdin: exported });
    expect(printed).toContain(`Checkpoint: ${books.checkpoint}`);
  });
});

describe.each(RELEASES)("the programs of release %s, against today's server", (release) => {
  let checkout: string;
  let ledger: Ledger;
  const options = (checkout?: string) => ({ env: { LEDGER_URL: ledger.url, LEDGER_API_KEY: ADMIN_KEY }, checkout });

  // The story's requests and the release's own `import` use nothing that came later.
  beforeAll(async () => {
    checkout = await buildRelease(release);
    ledger = await startLedger({ sandbox: true, env: SETTINGS });
    await writeBooks(ledger.url, receiver.url, release, checkout);
  }, BUILD_TIMEOUT_MS);
  afterAll(() => ledger?.stop());

  it('its client can do all that it could', async () => {
    const { LedgerClient, InsufficientCreditsError } = await import(join(checkout, 'dist/libs/client/src'));
    const client = new LedgerClient({ url: ledger.url, apiKey: ADMIN_KEY });

    const { id } = await client.accounts.create({ external_id: 'old' });
    await client.accounts.update('old', { name: 'Old Client' });
    expect(await client.accounts.get(id)).toMatchObject({ name: 'Old Client' });
    expect(await all(client.accounts.list({ q: 'Old Client' }))).toMatchObject([{ id }]);

    const grant = await client.topUp('old', { amount: 1000 });
    const charge = await client.consume('old', { amount: 100, model: 'small' });
    await client.refund('old', { entry_id: charge.id, amount: 30 });
    await client.adjust('old', { delta: -5, reason: 'correction' });
    await client.expire('old', { grant_id: grant.id, amount: 25 });
    await client.withHold('old', { amount: 500 }, () => ({ result: 'done', amount: 120 }));
    const hold = await client.holds.create('old', { amount: 50 });
    await client.holds.release('old', hold.id);
    await expect(client.consume('old', { amount: 781 })).rejects.toBeInstanceOf(InsufficientCreditsError);
    const items = [80, 701].map((amount) => ({
      type: 'consume',
      account: 'old',
      idempotency_key: `${amount}`,
      amount,
    }));
    expect(await client.batch(items)).toMatchObject([{ status: 201 }, { status: 402 }]);

    expect(await client.balance('old')).toMatchObject({ balance: 700, held: 0 });
    expect(await client.entries.get('old', charge.id)).toEqual(charge);
    const entries = await all(client.entries.list('old', { order: 'asc', limit: 2 }));
    expect(entries.map(({ delta }) => delta)).toEqual([1000, -100, 30, -5, -25, -120, -80]);
    expect(await all(client.grants.list('old'))).toMatchObject([{ id: grant.id, remaining: 700 }]);
    expect(await client.holds.get('old', hold.id)).toMatchObject({ status: 'released' });
    expect(await all(client.holds.list('old'))).toHaveLength(2);

    const key = await client.keys.create({ name: 'old', scopes: ['audit'] });
    expect(await all(client.keys.list())).toContainEqual(expect.objectContaining({ id: key.id }));
    await client.keys.revoke(key.id);
  });

  if (has(release, 'e145acf')) {
    it('its client can price, quote, follow billing and mind its webhooks', async () => {
      const { LedgerClient, isLedgerError } = await import(join(checkout, 'dist/libs/client/src'));
      const client = new LedgerClient({ url: ledger.url, apiKey: ADMIN_KEY });

      await client.accounts.create({ external_id: 'newer' });
      const paid = { amount: 500, currency: 'EUR' };
      const grant = await client.topUp('newer', { amount: 100, payment_id: 'pi_client', paid });
      expect(await all(client.entries.topups({ payment_id: 'pi_client' }))).toEqual([grant]);
      const expires_at = '2027-01-01T00:00:00.000Z';
      expect(await client.grants.update('newer', grant.id, { expires_at })).toMatchObject({ expires_at, value: 500 });

      await client.prices.put('words', { rates: { output_tokens: { credits: 1, per: 4 } } });
      expect(await all(client.prices.list())).toContainEqual(expect.objectContaining({ name: 'words', version: 1 }));
      const terms = { price: 'words', output_tokens: 90 };
      expect(await client.quote('newer', terms)).toMatchObject({ amount: 22, cost: '22.5', allowed: true });
      const { entry } = await client.withHold('newer', terms, () => ({ result: 'done', output_tokens: 41 }));
      expect(entry).toMatchObject({ delta: -10, cost: '10.25' });
      const refusal = await client.consume('newer', { ...terms, input_tokens: 1 }).catch((error: Error) => error);
      expect(isLedgerError(refusal, 'unpriced')).toBe(true);

      expect(await client.accounts.startPeriod('newer', { plan: 'mini' })).toMatchObject({ plan: 'mini' });
      const march = { from: '2026-03-01', to: '2026-03-31' };
      expect(await client.accounts.statement('newer', march)).toMatchObject({ opening: 0, closing: 340 });
      expect(await all(client.reports.revenue())).toContainEqual(
        expect.objectContaining({ currency: 'EUR', earned: 50 }),
      );

      const { id, secret } = await client.webhooks.create({ url: receiver.url, events: ['balance.low'] });
      expect(await client.webhooks.update(id, { enabled: false })).toMatchObject({ enabled: false });
      expect((await client.webhooks.changeSecret(id)).secret).not.toBe(secret);
      expect(await all(client.webhooks.deliveries(id))).toEqual([]);
      await client.webhooks.delete(id);
      expect(await client.changes.read({ subject: id })).toHaveLength(4);
    });

    it.each(['--changes', '--format=hledger'])("its export %s writes what today's does", async (option) => {
      expect(await run(['export', option], options(checkout))).toBe(await run(['export', option], options()));
    });

    it("its verify passes today's change log, and works out the revenue that today's does", async () => {
      const [journal, log] = [await run(['export'], options()), await run(['export', '--changes'], options())].map(
        saved,
      );
      const revenue = async (checkout?: string) => {
        const file = join(scratchDir(), 'revenue.csv');
        await run(['verify', journal!, '--changes', log!, '--revenue', file], { checkout });
        return readFileSync(file, 'utf8');
      };
      expect(await revenue(checkout)).toBe(await revenue());
    });
  }

  it("its export writes the journal that today's does", async () => {
    expect(await run(['export'], options(checkout))).toBe(await run(['export'], options()));
  });

  it("its spreadsheet has columns that today's still has, in the same places", async () => {
    const rows = async (checkout?: string) =>
      parse(await run(['export', '--format', 'csv'], options(checkout))) as string[][];
    const [old, today] = [await rows(checkout), await rows()];

    expect(old.length).toBeGreaterThan(50);
    expect(today.map((row) => row.slice(0, old[0]!.length))).toEqual(old);
  });

  it('its verify passes a journal that uses nothing new', async () => {
    const file = saved(await run(['export'], options()));
    await run(['verify', file, '--checkpoint', await checkpointAt(ledger.url)], { checkout });
  });
});
