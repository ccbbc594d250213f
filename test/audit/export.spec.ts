import { once } from 'node:events';
import { text as readText } from 'node:stream/consumers';
import { asCsv, journalPages } from '@app/audit';
import { LedgerClient } from '@app/client';
import { parse } from 'csv-parse/sync';
import { type Ledger, spawnCli, startLedger } from '../support';
import { ADA, BOB, writeEveryEventType } from './support/every-event';
import { verifyIndependently } from './support/independent-verifier';
import { openPool, parseLines, readWholeJournal, unguarded } from './support/journal';
import { consumeMany, openFunded, whileConsuming } from './support/traffic';

let ledger: Ledger;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
});
afterAll(() => ledger.stop());

async function exported(...args: string[]): Promise<string> {
  const { code, stdout, stderr } = await ledger.cli(['export', ...args]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return stdout;
}

/** In this process, which is quicker than the command. */
const spreadsheet = (account?: string) =>
  readText(asCsv(journalPages(new LedgerClient({ url: ledger.url, apiKey: ledger.adminKey }), { account })));

const rowsOf = (csv: string): any[] => parse(csv, { columns: true });

it('exports a new ledger as no events, or as a header alone', async () => {
  expect(await exported()).toBe('');
  expect(await exported('--format', 'csv', '--bom')).toMatch(/^\ufeffposition,id,account_id,[\w,]+\r\n$/);
});

describe('with some history', () => {
  beforeAll(async () => {
    await writeEveryEventType(ledger);
    await openFunded(ledger, 'busy');
    await consumeMany(ledger, 'busy', 2100);
  });

  it('writes every event up to the last acknowledged, a line each and in ASCII', async () => {
    const text = await exported();
    expect(parseLines(text)).toEqual(await readWholeJournal(ledger));
    expect(text).toMatch(/^[ -~\n]+$/);
    expect(verifyIndependently(text).balances).toMatchObject({ [ADA]: 1400, [BOB]: 17 });
  });

  it('ends while writes go on, with a file that verifies', async () => {
    const { result: text } = await whileConsuming(ledger, ['busy', 'busy'], () => exported());
    const { checkpoint } = verifyIndependently(text);
    expect(checkpoint.position).toBeGreaterThan(2100);
    expect(
      await ledger.cli(['verify', '-', '--checkpoint', `${checkpoint.position}:${checkpoint.digest}`], { stdin: text }),
    ).toMatchObject({ code: 0 });
  });

  it.each(['busy', BOB])('writes the events of the account %s alone', async (account) => {
    const { body } = await ledger.api.get(`/v1/accounts/${account}`);
    const events = (await readWholeJournal(ledger)).filter((event) => event.account_id === body.id);
    expect(parseLines(await exported('--account', account))).toEqual(events);
  });

  it('writes the entries as a spreadsheet, with negative numbers as numbers', async () => {
    const { body } = await ledger.api.get('/v1/accounts/bob/entries?order=asc');
    const rows = rowsOf(await exported('--format', 'csv')).filter((row) => row.external_id === 'bob');
    expect(rows.map((row) => row.id)).toEqual(body.data.map((entry: any) => entry.id));
    expect(rows[1]).toMatchObject({
      account_id: BOB,
      type: 'consume',
      delta: '-130',
      balance_after: '-30',
      debit: `wallet:${BOB}`,
      credit: 'consumed',
      model: 'small',
      reason: '',
    });
  });

  it('has a column for every field of an entry', async () => {
    const { body } = await ledger.api.get('/v1/accounts/ada/entries?order=asc');
    const cell = (value: any) =>
      value === null ? '' : typeof value === 'object' ? JSON.stringify(value).replace('{}', '') : String(value);
    const cells = ({ postings, ...entry }: any) =>
      Object.fromEntries(Object.entries(entry).map(([field, value]) => [field, cell(value)]));
    expect(rowsOf(await spreadsheet('ada'))).toMatchObject(body.data.map(cells));
  });

  it('keeps as text what a spreadsheet would take for a formula', async () => {
    const formulas = ['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', '\r=1', "'=1", ' =1', '＝1', '=A1,"x"\n=2'];
    const harmless = ["it's", 'a=b', 'a;=1', 'line\nbreak'];
    const id = await openFunded(ledger, '=cmd');
    for (const text of [...formulas, ...harmless]) {
      await ledger.api
        .post(`/v1/accounts/${id}/consumptions`)
        .send({ amount: 1, reason: text, model: text, labels: { note: text } })
        .expect(201);
    }
    const [, ...rows] = rowsOf(await spreadsheet('=cmd'));
    const expected = [...formulas.map((text) => `'${text}`), ...harmless];
    expect(rows).toMatchObject(
      expected.map((text) => ({ external_id: "'=cmd", reason: text, model: text, delta: '-1' })),
    );
  });

  it('writes a spreadsheet that import reads back to the same text, trimmed as all its cells are', async () => {
    const csv = await spreadsheet('=cmd');
    const stdin = csv.replaceAll(rowsOf(csv)[0].account_id, 'copy');
    const copy = await ledger.cli(['import', '-', '--create-accounts'], { stdin });
    expect(copy).toMatchObject({ code: 0 });
    const entries = async (account: string): Promise<any[]> =>
      (await ledger.api.get(`/v1/accounts/${account}/entries`)).body.data;
    expect((await entries('copy')).map(({ model, labels }) => [model, labels])).toEqual(
      (await entries('=cmd')).map(({ model, labels }) => [model?.trim(), labels]),
    );
  });

  it('stops quietly when its reader has seen enough', async () => {
    const { child, exited } = spawnCli(['export'], {
      env: { LEDGER_URL: ledger.url, LEDGER_API_KEY: ledger.adminKey },
    });
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await exited).toMatchObject({ code: 0, stderr: '' });
  });

  it.each([
    ['an unknown account', ['--format', 'csv', '--account', 'nobody'], {}, /no account "nobody"/],
    ['an unknown format', ['--format', 'xlsx'], {}, /jsonl, csv/],
    ['a wrong key', [], { LEDGER_API_KEY: 'sk_wrong' }, /key/],
  ])('writes nothing and exits 2 for %s', async (_, args, env, message) => {
    expect(await ledger.cli(['export', ...args], { env })).toEqual({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  it('fails rather than pass off a journal that has lost its last event', async () => {
    const last = (await readWholeJournal(ledger)).at(-1);
    const pool = await openPool(ledger.databaseUrl);
    await unguarded(pool, `DELETE FROM events WHERE id = '${last.id}'`).finally(() => pool.close());
    expect(await ledger.cli(['export'])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(`incomplete.*position ${last.position}`),
    });
  });
});
