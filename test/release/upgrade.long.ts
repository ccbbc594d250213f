// Builds the release from git, and runs it beside today's code. RELEASE_DIR keeps that build for the next run.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { type Ledger, type Receiver, runCli, scratchDir, startLedger, startReceiver, startServer } from '../support';
import {
  type Books,
  checkpointAt,
  expectImportsKnown,
  expectReplays,
  expectSameReads,
  writeBooks,
} from './support/books';
import { BUILD_TIMEOUT_MS, buildRelease } from './support/checkout';
import { ADMIN_KEY } from './support/exchange';

const SETTINGS = { LEDGER_SANDBOX: 'true', LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true', LEDGER_ADMIN_KEY: ADMIN_KEY };

let release: string;
let receiver: Receiver;

beforeAll(async () => {
  [release, receiver] = await Promise.all([buildRelease(), startReceiver()]);
}, BUILD_TIMEOUT_MS);
afterAll(() => receiver?.close());

/** What a command printed. It must succeed. */
async function run(...[args, options]: Parameters<typeof runCli>): Promise<string> {
  const { code, stdout, stderr } = await runCli(args, options);
  expect({ args, code, stderr }).toMatchObject({ args, code: 0 });
  return stdout;
}

describe("what the release stored, opened by today's code", () => {
  let folder: string;
  let books: Books;
  let exported: string;

  beforeAll(async () => {
    folder = scratchDir();
    const options = { env: SETTINGS, cwd: folder, checkout: release };
    const server = await startServer(SETTINGS, folder, release);
    try {
      books = await writeBooks(server.url, receiver.url, release);
      exported = await run(['export'], options);
      await run(['backup', 'backup.tar.gz'], options);
    } finally {
      await server.stop();
    }
  });

  async function expectWhole(cwd: string): Promise<void> {
    const options = { env: SETTINGS, cwd };
    const server = await startServer(SETTINGS, cwd);
    try {
      await expectSameReads(server.url, books);
      await expectReplays(server.url, books);
      await expectImportsKnown(server.url, books);
      await run(['verify', '--checkpoint', books.checkpoint], options);
      expect(await run(['export'], options)).toBe(exported);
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
    const printed = await run(['verify', '-', '--checkpoint', books.checkpoint], { stdin: exported });
    expect(printed).toContain(`Checkpoint: ${books.checkpoint}`);
  });
});

describe("the release's programs, against today's server", () => {
  let ledger: Ledger;
  const options = (checkout?: string) => ({ env: { LEDGER_URL: ledger.url, LEDGER_API_KEY: ADMIN_KEY }, checkout });

  // The story's requests and the release's own `import` use nothing that came later.
  beforeAll(async () => {
    ledger = await startLedger({ sandbox: true, env: SETTINGS });
    await writeBooks(ledger.url, receiver.url, release);
  });
  afterAll(() => ledger?.stop());

  it('its client can do all that it could', async () => {
    const { LedgerClient, InsufficientCreditsError } = await import(join(release, 'dist/libs/client/src'));
    const client = new LedgerClient({ url: ledger.url, apiKey: ADMIN_KEY });
    const all = async (rows: AsyncIterable<any>) => {
      const found = [];
      for await (const row of rows) found.push(row);
      return found;
    };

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

  it("its export writes the journal that today's does", async () => {
    expect(await run(['export'], options(release))).toBe(await run(['export'], options()));
  });

  it("its spreadsheet has columns that today's still has, in the same places", async () => {
    const rows = async (checkout?: string) =>
      parse(await run(['export', '--format', 'csv'], options(checkout))) as string[][];
    const [old, today] = [await rows(release), await rows()];

    expect(old.length).toBeGreaterThan(50);
    expect(today.map((row) => row.slice(0, old[0]!.length))).toEqual(old);
  });

  it('its verify passes a journal that uses nothing new', async () => {
    const file = join(scratchDir(), 'journal.jsonl');
    writeFileSync(file, await run(['export'], options()));
    await run(['verify', file, '--checkpoint', await checkpointAt(ledger.url)], { checkout: release });
  });
});
