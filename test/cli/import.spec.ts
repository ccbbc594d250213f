import { LedgerClient } from '@app/client';
import { applyPlan, planImport } from '@app/importer';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type CliOptions, type Ledger, runCli, scratchDir, startLedger } from '../support';

let ledger: Ledger;
beforeAll(async () => (ledger = await startLedger()));
afterAll(() => ledger.stop());

function fileOf(...lines: string[]): string {
  const path = join(scratchDir(), 'entries.csv');
  writeFileSync(path, `${lines.join('\n')}\n`);
  return path;
}

async function run(args: string[], options?: CliOptions) {
  const result = await ledger.cli(['import', ...args, '--json'], options);
  return { ...result, counts: result.stdout && JSON.parse(result.stdout) };
}

const balanceOf = async (account: string) =>
  (await ledger.api.get(`/v1/accounts/${account}/balance`).expect(200)).body.balance;
const entriesOf = async (account: string, from = ledger) =>
  (await from.api.get(`/v1/accounts/${account}/entries?order=asc`).expect(200)).body.data;

it('applies every kind of row oldest first, and nothing the second time', async () => {
  const file = fileOf(
    'id,account,type,delta,occurred_at,entry_id,grant_id,model,team',
    'e,ada,expiry,-100,2026-01-05,,a,,',
    'd,ada,adjustment,-5,2026-01-04,,,,',
    'c,ada,refund,200,2026-01-03,b,,,',
    'b,ada,consume,"-1,200",2026-01-01,,,Smart,north',
    'a,ada,topup,5000,2026-01-01,,,,',
  );
  expect(await run([file, '--create-accounts'])).toMatchObject({
    code: 0,
    counts: { applied: 5, replayed: 0, refused: 0 },
  });
  const entries = await entriesOf('ada');
  expect(entries).toMatchObject([
    { idempotency_key: 'a', balance_after: 5000, occurred_at: '2026-01-01T00:00:00.000Z' },
    { idempotency_key: 'b', balance_after: 3800, model: 'Smart', metadata: { team: 'north' } },
    { idempotency_key: 'c', balance_after: 4000, entry_id: entries[1].id },
    { idempotency_key: 'd', balance_after: 3995, reason: 'import' },
    { idempotency_key: 'e', balance_after: 3895, grant_id: entries[0].id },
  ]);
  expect(await run([file, '--create-accounts'])).toMatchObject({
    code: 0,
    counts: { applied: 0, replayed: 5, refused: 0 },
  });
  expect(await entriesOf('ada')).toEqual(entries);
});

it('counts identical rows from a pipe, gives one opening balance, and leaves no file behind', async () => {
  const TMPDIR = scratchDir();
  const pipe = (stdin: string, opening: string) =>
    run(['-', '--account', 'bo', '--create-accounts', '--opening-balance', opening], { stdin, env: { TMPDIR } });
  expect(await pipe('amount\n10\n10\n', '1,000')).toMatchObject({ code: 0, counts: { applied: 2 } });
  expect(await pipe('\ufeffAmount\r\n10.0\r\n10.0', '7')).toMatchObject({
    code: 0,
    counts: { applied: 0, replayed: 2 },
  });
  expect(await balanceOf('bo')).toBe(980);
  expect(readdirSync(TMPDIR)).toEqual([]);
});

it('names each refused row by line and cause, and applies the others', async () => {
  await ledger.api.post('/v1/accounts').send({ external_id: 'cy' }).expect(201);
  const file = fileOf(
    'id,account,type,amount,entry_id',
    'a,cy,topup,10,',
    'b,cy,consume,11,',
    'c,nobody,consume,1,',
    'd,cy,refund,,b',
    'e,cy,consume,4,',
  );
  const { code, counts, stderr } = await run([file]);
  expect({ code, counts }).toEqual({ code: 1, counts: { applied: 2, replayed: 0, refused: 3 } });
  expect(stderr).toMatch(
    /line 3: insufficient_credits.*\nline 4: not_found.*\nline 5: entry_id "b".*\n--create-accounts/,
  );
  expect(await balanceOf('cy')).toBe(6);
});

it('writes nothing for a file whose last row is wrong, a dry run, a bad flag or a bad key', async () => {
  const good = ['account,type,amount', ...Array<string>(1500).fill('di,topup,1')];
  const flags = ['--create-accounts', '--opening-balance', '5'];
  const results = await Promise.all([
    run([fileOf(...good, 'di,topup,0.5'), ...flags]),
    runCli(['import', fileOf(...good), ...flags, '--dry-run']),
    run([fileOf(...good), '--create-accounts', '--opening-balance', '1.5']),
    run([fileOf(...good), ...flags], { env: { LEDGER_API_KEY: 'sk_wrong' } }),
    run(['missing.csv']),
  ]);
  expect(results).toMatchObject([
    { code: 2, stderr: expect.stringContaining('line 1502: amount "0.5" is not a whole number') },
    { code: 0, stdout: '1,500 rows of 1 account can be imported. Nothing was sent.\n' },
    { code: 2, stderr: expect.stringContaining('--opening-balance') },
    { code: 2, stderr: expect.stringContaining('401') },
    { code: 2, stderr: expect.stringContaining('no such file') },
  ]);
  await ledger.api.get('/v1/accounts/di').expect(404);
});

it('sends what is at every limit, in batches that stay under 8 MiB', async () => {
  const metadata = Object.fromEntries(
    Array.from({ length: 50 }, (_, at) => [String(at).padEnd(255, 'k'), '😀'.repeat(500)]),
  );
  const row = {
    account: 'e'.repeat(255),
    amount: 0,
    description: '😀'.repeat(1000),
    model: 'm'.repeat(255),
    input_tokens: 1e15,
    metadata,
  };
  const file = fileOf(
    ...Array.from({ length: 80 }, (_, at) => JSON.stringify({ id: String(at).padEnd(255, 'i'), ...row })),
  );
  expect(await run([file, '--create-accounts'])).toMatchObject({ code: 0, counts: { applied: 80 } });
});

it('stops where the ledger stops answering, and finishes in order when run again', async () => {
  // Each consumption needs the top-up just before it.
  const rows = Array.from({ length: 1250 }, (_, at) => [`fay,topup,${at + 1}`, `fay,consume,${at + 1}`]).flat();
  const plan = await planImport(fileOf('account,type,amount', ...rows));
  let batches = 0;
  const losesSecondAnswer: typeof fetch = async (url, init) => {
    const response = await fetch(url, init);
    if (String(url).endsWith('/v1/batch') && ++batches === 2) throw new Error('connection lost');
    return response;
  };
  const client = new LedgerClient({ url: ledger.url, apiKey: ledger.adminKey, retries: 0, fetch: losesSecondAnswer });

  expect(await applyPlan(plan, client, { createAccounts: true })).toMatchObject({
    applied: 1000,
    interruption: expect.stringContaining('connection lost'),
  });
  expect(await applyPlan(plan, client)).toMatchObject({ applied: 500, replayed: 2000, refused: 0 });
  plan.close();
  expect(await balanceOf('fay')).toBe(0);
});

it("brings another ledger's entries in, in the order they were recorded, from any of its formats", async () => {
  const source = await startLedger({ sandbox: true });
  try {
    const client = new LedgerClient({ url: source.url, apiKey: source.adminKey });
    await source.setClock('2020-01-01T00:00:00Z');
    await client.request('PUT', '/v1/plans/{code}', {
      path: { code: 'pro' },
      body: { monthly_credits: 100, rollover_limit: 20 },
    });
    const { id } = await client.accounts.create({ external_id: '@gus', plan: 'pro' });
    await client.topUp(id, { amount: 500, metadata: { 'Order No': '7' } });
    const late = await client.consume(id, { amount: 30, occurred_at: '2019-06-01T00:00:00Z', description: '=1+1' });
    await client.refund(id, { entry_id: late.id, amount: 10 });
    await client.accounts.update(id, { plan: null });
    await source.setClock('2020-03-01T00:00:00Z');
    await client.adjust(id, { delta: -1, reason: '-typo' });

    const original = await entriesOf(id, source);
    const exportAs = async (format: string) => (await source.cli(['export', '--format', format])).stdout;
    const csv = await exportAs('csv');
    expect(await run(['-', '--create-accounts'], { stdin: csv })).toMatchObject({ code: 0, counts: { applied: 6 } });
    const facts = ({ type, balance_after, occurred_at, description, reason, metadata }: any) => ({
      type,
      balance_after,
      occurred_at,
      description,
      reason,
      metadata,
    });
    expect((await entriesOf('@gus')).map(facts)).toEqual(original.map(facts));

    for (const stdin of [await exportAs('jsonl'), JSON.stringify({ data: original.toReversed(), next_cursor: null })]) {
      expect(await run(['-'], { stdin })).toMatchObject({ code: 0, counts: { applied: 0, replayed: 6 } });
    }
    expect(await source.cli(['import', '-'], { stdin: csv })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('own export'),
    });
  } finally {
    await source.stop();
  }
});
