import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LedgerClient } from '@app/client';
import { parse } from 'csv-parse/sync';
import { type Ledger, scratchDir, startLedger } from '../support';
import { createKey, invalid, openAccount, problem, readAllPages, type TestAccount } from './calls';

const PATH = '/v1/reports/revenue';
const FIGURES = ['opening', 'paid', 'earned', 'expired', 'reversed', 'adjusted', 'closing'];

const hasHledger = spawnSync('hledger', ['--version']).status === 0;
if (!hasHledger) {
  if (process.env.REQUIRE_HLEDGER === 'true') throw new Error('hledger is not on PATH, and REQUIRE_HLEDGER is true.');
  process.stderr.write('\nSKIPPED: the tests that hledger reads the export. hledger is not on PATH.\n\n');
}

let ledger: Ledger;
let ada: TestAccount;
let bob: TestAccount;
let januaryAsBooked: unknown[];

const paid = (amount: number, currency: string) => ({ paid: { amount, currency } });
const cells = (row: any) => [row.key, row.currency, ...FIGURES.map((figure) => row[figure])];
const report = async (query: object = {}) => (await ledger.api.get(PATH).query(query).expect(200)).body.data.map(cells);

const MONTHS = [
  ['2026-01-01', 'JPY', 0, 500, 0, 0, 0, 0, 500],
  ['2026-01-01', 'USD', 0, 1000, 334, 0, 0, 0, 666],
  ['2026-02-01', 'JPY', 500, 0, 0, 450, 0, 50, 0],
  ['2026-02-01', 'USD', 666, 0, 0, 0, 0, 0, 666],
  ['2026-03-01', 'USD', 666, 0, -334, 0, 1000, 0, 0],
  ['2026-05-01', 'KWD', 0, 1000, 5, 0, 0, 0, 995],
  ['2026-06-01', 'KWD', 995, 0, 0, 0, 0, 0, 995],
];

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  await ledger.setClock('2026-01-10T09:00:00Z');
  ada = await openAccount(ledger, { id: '00000000-0000-4000-8000-00000000000a' });
  bob = await openAccount(ledger, { id: '00000000-0000-4000-8000-00000000000b' });
  const purchase = await ada.book('topups', { amount: 3, ...paid(1000, 'usd') });
  await bob.book('topups', { amount: 100, expires_at: '2026-02-28T23:59:59.999Z', ...paid(500, 'JPY') });
  await ledger.setClock('2026-01-31T23:59:59.999Z');
  await ada.book('consumptions', { amount: 1 });

  await ledger.setClock('2026-02-01T00:00:00Z');
  januaryAsBooked = await report({ to: '2026-01-31' });
  await bob.book('adjustments', { delta: -10, reason: 'correction', occurred_at: '2026-01-15T00:00:00Z' });
  await ledger.setClock('2026-03-05T00:00:00Z');
  await ada.book('adjustments', { entry_id: purchase.id, reason: 'chargeback' });
  await ledger.setClock('2026-05-31T00:00:00Z');
  // The chargeback left a debt of 1, which this repays.
  await ada.book('topups', { amount: 200, ...paid(1000, 'KWD') });
  await ledger.setClock('2026-06-02T00:00:00Z');
  await bob.book('topups', { amount: 50 });
});
afterAll(() => ledger.stop());

describe('the revenue report', () => {
  it('rolls each currency forward by month, up to today, with no row where all is 0', async () => {
    expect(await report()).toEqual(MONTHS);
    expect(await report({ to: '2030-01-01' })).toEqual(MONTHS);
  });

  it('leaves a month that has ended alone, whatever comes later', async () => {
    expect(await report({ to: '2026-01-31' })).toEqual(januaryAsBooked);
  });

  it('opens a month at the first day asked for', async () => {
    expect(await report({ from: '2026-01-11', to: '2026-02-27' })).toEqual([
      ['2026-01-01', 'JPY', 500, 0, 0, 0, 0, 0, 500],
      ['2026-01-01', 'USD', 1000, 0, 334, 0, 0, 0, 666],
      ['2026-02-01', 'JPY', 500, 0, 0, 0, 0, 50, 450],
      ['2026-02-01', 'USD', 666, 0, 0, 0, 0, 0, 666],
    ]);
  });

  it('has a row for each day on which there is worth', async () => {
    expect(await report({ group_by: 'day', from: '2026-03-04' })).toEqual([
      ['2026-03-04', 'USD', 666, 0, 0, 0, 0, 0, 666],
      ['2026-03-05', 'USD', 666, 0, -334, 0, 1000, 0, 0],
      ['2026-05-31', 'KWD', 0, 1000, 5, 0, 0, 0, 995],
      ['2026-06-01', 'KWD', 995, 0, 0, 0, 0, 0, 995],
      ['2026-06-02', 'KWD', 995, 0, 0, 0, 0, 0, 995],
    ]);
  });

  it('splits a range by account, leaving out those with nothing in it', async () => {
    expect(await report({ group_by: 'account', from: '2026-02-01', to: '2026-02-28' })).toEqual([
      [ada.id, 'USD', 666, 0, 0, 0, 0, 0, 666],
      [bob.id, 'JPY', 500, 0, 0, 450, 0, 50, 0],
    ]);
    expect(await report({ group_by: 'account', from: '2026-04-01' })).toEqual([
      [ada.id, 'KWD', 0, 1000, 5, 0, 0, 0, 995],
    ]);
  });

  it('names the account of each row', async () => {
    await ada.patch({ name: 'Ada' }).expect(200);
    const { data } = (await ledger.api.get(`${PATH}?group_by=account&to=2026-01-31`).expect(200)).body;
    expect(data).toMatchObject([
      { key: ada.id, external_id: ada.name, name: 'Ada' },
      { key: bob.id, external_id: bob.name, name: null },
    ]);
  });

  it.each(['month', 'day', 'account'])('by %s keeps to a currency that is asked for', async (group_by) => {
    const query = { group_by, from: '2026-01-30', to: '2026-02-02' };
    const yen = (await report(query)).filter(([, currency]: string[]) => currency === 'JPY');
    expect(yen).not.toEqual([]);
    expect((await readAllPages(ledger, PATH, { ...query, currency: 'JPY', limit: 1 })).map(cells)).toEqual(yen);
  });

  it.each(['month', 'day', 'account'])('by %s has nothing after today', async (group_by) => {
    expect(await report({ group_by, from: '2026-06-03' })).toEqual([]);
  });

  it.each(['month', 'day', 'account'])('by %s gives the same rows in small pages', async (group_by) => {
    const query = { group_by, from: '2026-01-30' };
    const paged = await readAllPages(ledger, PATH, { ...query, limit: group_by === 'day' ? 7 : 1 });
    expect(paged.map(cells)).toEqual(await report(query));
  });

  it('is a list in the client', async () => {
    const client = new LedgerClient({ url: ledger.url, apiKey: ledger.adminKey });
    expect((await client.reports.revenue({ limit: 3 }).all()).map(cells)).toEqual(MONTHS);
  });

  it("refuses a bad grouping, a backward range, another list's cursor and a key without audit", async () => {
    await ledger.api.get(`${PATH}?group_by=week`).expect(invalid('group_by'));
    await ledger.api.get(`${PATH}?from=2026-02-01&to=2026-01-31`).expect(problem(400, 'validation_failed'));
    const { next_cursor } = (await ledger.api.get(`${PATH}?limit=1`)).body;
    await ledger.api.get(`${PATH}?group_by=account&cursor=${next_cursor}`).expect(invalid('cursor'));
    await (await createKey(ledger, ['credits:read', 'credits:issue'])).api.get(PATH).expect(problem(403, 'forbidden'));
  });
});

describe('the revenue tables', () => {
  it('are not written by a consumption that draws on no paid grant', async () => {
    const versions = () => ledger.sql('SELECT xmin FROM daily_revenue UNION ALL SELECT xmin FROM ledger_revenue');
    const before = await versions();
    await ada.book('topups', { amount: 10, category: 'promotional' });
    await ada.book('consumptions', { amount: 10 });
    expect(await versions()).toEqual(before);
  });

  it('are checked by verify and restored by rebuild', async () => {
    const byAccount = await report({ group_by: 'account' });
    await ledger.sql(`UPDATE ledger_revenue SET earned = earned + 1 WHERE currency = 'KWD'`);
    expect(await ledger.cli(['verify'])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/ledger_revenue .* currency "KWD" has earned 6 instead of 5/),
    });

    await ledger.sql(`DELETE FROM daily_revenue WHERE currency = 'JPY'`);
    expect(await ledger.cli(['rebuild'])).toMatchObject({ code: 0 });
    expect(await report()).toEqual(MONTHS);
    expect(await report({ group_by: 'account' })).toEqual(byAccount);
  });
});

describe('verify --revenue', () => {
  let journal: string;
  beforeAll(async () => void (journal = (await ledger.cli(['export'])).stdout));

  async function verify(stdin: string, file = join(scratchDir(), 'revenue.csv')) {
    const result = await ledger.cli(['verify', '-', '--revenue', file], { stdin });
    return { ...result, csv: existsSync(file) ? readFileSync(file, 'utf8') : undefined };
  }

  it("works out the report's rows from an export alone", async () => {
    const { code, csv } = await verify(journal);
    expect(code).toBe(0);
    expect(parse(csv!, { cast: true })).toEqual([['key', 'currency', ...FIGURES], ...MONTHS]);
  });

  it('writes nothing from a journal that has a fault', async () => {
    expect(await verify(journal.replace('"JPY"', '"EUR"'))).toMatchObject({ code: 1, csv: undefined });
  });

  it('does not write over the export that it reads', async () => {
    const file = join(scratchDir(), 'journal.jsonl');
    writeFileSync(file, journal);
    expect(await ledger.cli(['verify', file, '--revenue', file])).toMatchObject({ code: 2 });
    expect(readFileSync(file, 'utf8')).toBe(journal);
  });

  it('needs an export, and a place to write', async () => {
    const needs = (text: string) => ({ code: 2, stderr: expect.stringContaining(text) });
    expect(await ledger.cli(['verify', '--revenue', 'revenue.csv'])).toMatchObject(needs('needs a FILE'));
    expect(await verify(journal, join(scratchDir(), 'missing/revenue.csv'))).toMatchObject(needs('Cannot write'));
  });
});

// Last, because it adds to the books.
describe('export --format hledger', () => {
  const hledger = (input: string, ...args: string[]) =>
    spawnSync('hledger', ['--file=-', '--strict', ...args], { input, encoding: 'utf8' });
  let journal: string;

  beforeAll(async () => {
    for (let n = 0; n < 10; n++) await bob.book('topups', { amount: 1, ...paid(999_999_999_999_999, 'EUR') });
    await bob.book('topups', { amount: 1, ...paid(3, 'EUR') });
    journal = (await ledger.cli(['export', '--format', 'hledger'])).stdout;
  });

  (hasHledger ? it : it.skip)("gives hledger each currency's balances, to the last minor unit", () => {
    const { stdout, stderr } = hledger(journal, 'balance', '--no-total', '--output-format=csv');
    expect(stderr).toBe('');
    expect(Object.fromEntries(parse(stdout, { from: 2 }))).toEqual({
      'assets:payments-clearing': '99999999999999.93 EUR, 500 JPY, 1.000 KWD',
      'income:adjustments': '-50 JPY',
      'income:breakage': '-450 JPY',
      'income:credits': '-0.005 KWD',
      'liabilities:deferred-revenue': '-99999999999999.93 EUR, -0.995 KWD',
    });
  });

  (hasHledger ? it : it.skip)('asserts each closing, so that hledger notices a lost month', () => {
    expect(hledger(journal, 'check', 'ordereddates').status).toBe(0);
    const lacking = journal.replace(/^2026-01-31 [^]*?\n\n/m, '');
    expect(hledger(lacking, 'check').stderr).toMatch(/balance assertion/i);
  });

  it('takes no --account', async () => {
    const result = await ledger.cli(['export', '--format', 'hledger', '--account', ada.id]);
    expect(result).toMatchObject({ code: 2, stdout: '' });
  });
});
