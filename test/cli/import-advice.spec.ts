import { LedgerClient, type BatchItem } from '@app/client';
import {
  applyAccounts,
  applyPlan,
  checkAccounts,
  checkPlan,
  ImportError,
  isAllIn,
  planAccounts,
  planImport,
} from '@app/importer';
import { Command } from 'commander';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { registerImport, registerImportAccounts } from '../../apps/cli/src/commands/import';
import { asFile, lines } from '../../libs/importer/src/testing/files';
import { sheetOf, workbookOf } from '../../libs/importer/src/testing/workbooks';
import { openAccount } from '../api/calls';
import { type Ledger, startLedger } from '../support';

// What release e145acf sent for files that it misread. Never regenerate it.
const MISREAD: Record<string, { rows: string[]; merged?: string[]; items: BatchItem[] }> = JSON.parse(
  readFileSync(join(__dirname, 'misread-files.json'), 'utf8'),
);

let ledger: Ledger;
let client: LedgerClient;
beforeAll(async () => {
  ledger = await startLedger();
  client = new LedgerClient({ url: ledger.url, apiKey: ledger.adminKey });
  const rates = { input_tokens: { credits: 4 }, cached_input_tokens: { credits: 1 } };
  await client.prices.put('reads', { rates });
  await client.prices.put('cached', { rates: { ...rates, cache_write_tokens: { credits: 5 } } });
});
afterAll(() => ledger.stop());

type File = string | Buffer;
const csv = (rows: string) => lines(...rows.split(' / '));
const workbook = (rows: string, options: object) => workbookOf({ One: sheetOf(...rows.split(' / ')) }, options);

/** Runs a command line in this process, and gives what it said. */
async function run(line: string, file: File): Promise<{ code: number; said: string; applied?: number }> {
  const [name, ...args] = line.trim().split(/ +/);
  const program = new Command().exitOverride();
  [registerImport, registerImportAccounts].forEach((register) => register(program));
  const command = program.commands.find((one) => one.name() === name)!;
  expect(command.parseOptions(args)).toEqual({ operands: [], unknown: [] });

  const said: string[] = [];
  const say = (text: string) => said.push(text);
  const options = { ...command.opts(), onWarning: say, onRefusal: say };
  try {
    const { applied, refused } = await asFile(file, async (path) => {
      if (name === 'import') {
        const plan = await planImport(path, command.opts(), undefined, (read) => isAllIn(read, client));
        return applyPlan(plan, client, options).finally(() => plan.close());
      }
      const plan = await planAccounts(path, command.opts());
      return applyAccounts(plan, client, options).finally(() => plan.close());
    });
    return { code: refused > 0 ? 1 : 0, said: said.join('\n'), applied };
  } catch (error) {
    if (error instanceof ImportError) return { code: 2, said: error.message };
    throw error;
  }
}

async function customer() {
  const account = await openAccount(ledger, { credits: 1000 });
  return {
    ...account,
    send: (file: File, flags = '') => run(`import --account ${account.name} ${flags}`, file),
    change: async () => (await account.balance()) - 1000,
  };
}

const ANTHROPIC = 'input_tokens,cache_read_input_tokens,cache_creation_input_tokens / 10,100,20';
const AS_ANTHROPIC =
  '--map uncached_input_tokens=input_tokens --map cached_input_tokens=cache_read_input_tokens --map cache_write_tokens=cache_creation_input_tokens';

it.each<[string, File | Promise<File>, string, Record<string, number>]>([
  [
    'a total among dates',
    csv('Service,Cost / Service total,3.50 / 2026-03-01,1.25 / 2026-03-02,2.25'),
    '--map amount=Cost --scale 100',
    { '--map occurred_at=Service': -350, '--keep Service': -350 },
  ],
  [
    'a doubtful total',
    csv('model,amount / x,10 / y,20 / Summe,30'),
    '',
    { '--totals skip': -30, '--totals keep': -60 },
  ],
  ['an empty type', csv('type,amount / topup,100 / ,200'), '', { '--type topup': 300, '--type consume': -100 }],
  ['an empty date', csv('occurred_at,amount / 2026-03-01,5 / ,7'), '', { '--undated skip': -5, '--undated now': -12 }],
  [
    'a merged amount',
    workbook('model,amount / x,100 / y,', { merged: ['B2:B3'] }),
    '',
    { '--merged each': -200, '--merged once --skip-empty': -100 },
  ],
  [
    "a formula's 0",
    workbook('amount / <c><f>0*5</f><v>0</v></c> / 3', { calculation: 'fullCalcOnLoad="1"' }),
    '',
    { '--verbatim amount': -3 },
  ],
  ['an id that is an error', csv('id,amount / #N/A,5'), '', { '--verbatim id': -5 }],
  ['a top-up of 0', csv('type,amount / topup,0 / topup,9'), '', { '--skip-empty': 9 }],
  [
    "Anthropic's counts",
    csv(ANTHROPIC),
    '--price cached',
    { [AS_ANTHROPIC]: -240, '--keep cache_read_input_tokens --keep cache_creation_input_tokens': -40 },
  ],
  [
    "OpenAI's counts",
    csv('input_tokens,input_cached_tokens / 100,80'),
    '--price cached',
    { '--map cached_input_tokens=input_cached_tokens': -160 },
  ],
])('stops at %s, and each flag that it names gives the right balance', async (_, content, flags, changes) => {
  const file = await content;
  for (const [advice, expected] of Object.entries(changes)) {
    const { send, change } = await customer();
    expect(await send(file, flags)).toMatchObject({ code: 2, said: expect.stringContaining(advice) });
    expect(await change()).toBe(0);
    expect(await send(file, `${flags} ${advice}`)).toMatchObject({ code: 0 });
    expect(await send(file, `${flags} ${advice}`)).toEqual({ code: 0, applied: 0, said: '' });
    expect(await change()).toBe(expected);
  }
});

it.each([
  ['dollars', 'external_id,balance / dee,25.50', '--scale', '100', 2550],
  ['two cards', 'external_id,card,balance / eve,c1,100 / eve,c2,100', '--repeats add', '', 200],
  ['one balance twice', 'external_id,card,balance / flo,c1,100 / flo,c2,100', '--repeats skip', '', 100],
  ['a doubtful total', 'external_id,balance / gil,10 / hal,20 / Gesamt,30', '--totals skip', '', 10],
])('stops at accounts with %s, and its advice gives the right balance', async (_, rows, advice, value, balance) => {
  const file = csv(rows);
  expect(await run('import-accounts', file)).toMatchObject({ code: 2, said: expect.stringContaining(advice) });
  expect(await run(`import-accounts ${advice} ${value}`, file)).toMatchObject({ code: 0 });
  expect(await run(`import-accounts ${advice} ${value}`, file)).toMatchObject({ code: 0, applied: 0 });
  await ledger.api
    .get(`/v1/accounts/${/\/ (\w+)/.exec(rows)![1]}/balance`)
    .expect(({ body }) => expect(body.balance).toBe(balance));
});

it('charges cache writes as input where a price has no rate for them', async () => {
  const { send, change } = await customer();
  expect(await send(csv(ANTHROPIC), `--price reads ${AS_ANTHROPIC}`)).toMatchObject({ code: 0 });
  expect(await change()).toBe(-220);
});

it('takes the rows that a first run got in for the same ones, when --history follows', async () => {
  const { send, history } = await customer();
  const file = csv('occurred_at,amount / 2026-03-01,0 / 2026-03-02,0.5 / 2026-03-03,7 / 2026-03-04,5000');
  expect(await send(file, '--scale 1')).toMatchObject({ code: 1, applied: 3 });
  expect(await send(file, '--scale 1 --history')).toMatchObject({ code: 0, applied: 1 });
  expect(await history()).toEqual(['topup 1000', 'consume 0', 'consume 0', 'consume -7', 'consume 0']);
  // History was never charged, so it does not pass for a charge.
  expect(await send(file, '--scale 1')).toMatchObject({ code: 1, said: expect.stringMatching(/^line 5: idempotency/) });
});

describe('a dry run names all that the ledger lacks', () => {
  it('for entries', async () => {
    const stdin = csv('account,member,amount / ivy,,1 / jo,kit,2');
    expect(await ledger.cli(['import', '-', '--dry-run'], { stdin })).toMatchObject({
      code: 1,
      stdout: expect.not.stringContaining('can be imported'),
      stderr: expect.stringMatching(/"ivy", "jo".*--create-accounts\n.*"kit".*import-accounts/),
    });
    const plan = await asFile(csv('account,input_tokens / ivy,1'), (path) => planImport(path, { price: 'gold' }));
    await expect(checkPlan(plan, client, { dryRun: true })).rejects.toThrow(/no price "gold".*\n.*"ivy"/);
    plan.close();
  });

  it('for accounts', async () => {
    const plan = await asFile(csv('external_id,plan,organization / lou,gold,guild'), planAccounts);
    expect(await checkAccounts(plan, client, { dryRun: true })).toEqual([
      expect.stringContaining('organization: "guild"'),
      expect.stringContaining('plan: "gold"'),
    ]);
    plan.close();
  });
});

describe('a file that an earlier release misread', () => {
  async function importedBefore(name: string) {
    const { rows, merged, items } = MISREAD[name]!;
    const account = await customer();
    await client.batch(items.map((item) => ({ ...item, account: account.id })));
    const file = merged ? await workbook(rows.join(' / '), { merged }) : lines(...rows);
    return { ...account, again: (flags?: string) => account.send(file, flags) };
  }

  it.each(['total', 'datedTotal'])('adds nothing, and says how to refund its %s', async (name) => {
    const { again, change } = await importedBefore(name);
    const { said, ...outcome } = await again();
    expect(outcome).toEqual({ code: 0, applied: 0 });
    const [, path, body] = /^Warning: line 4 is a total.* 30 credits.*POST (\S+) with (.*)$/.exec(said)!;
    await ledger.api.post(path!).send(JSON.parse(body!)).expect(201);
    expect(await change()).toBe(-30);
    expect(await again()).toEqual({ code: 0, applied: 0, said: '' });
  });

  it.each([
    ['merged', ''],
    ['mergedWithNoTimes', ''],
    ['mergedWithIds', ''],
    ['blanks', ''],
    ['cache', '--price cached'],
    ['blanks', '--type consume --undated now'],
    ['cache', '--price cached --keep cache_read_input_tokens'],
  ])('adds nothing: %s %s', async (name, flags) => {
    const { again, history } = await importedBefore(name);
    expect(await again(flags)).toMatchObject({ code: 0, applied: 0 });
    expect(await history()).toHaveLength(MISREAD[name]!.items.length + 1);
  });

  it('stops again once it has grown', async () => {
    const { send } = await importedBefore('blanks');
    expect(await send(lines(...MISREAD.blanks!.rows, ',,8'))).toMatchObject({ code: 2 });
  });

  it("is not taken for next month's, whose rows are the same but for their merged dates", async () => {
    const { send } = await importedBefore('merged');
    const { rows, merged } = MISREAD.merged!;
    const april = await workbook(rows.join(' / ').replaceAll('-03-', '-04-'), { merged });
    expect(await send(april)).toEqual({ code: 0, applied: 4, said: '' });
  });

  it('says how to reverse the balance of an account that was opened for a total', async () => {
    await run('import-accounts', csv('external_id,balance / max,10 / nia,25 / Summe,30'));
    const file = csv('external_id,name,balance / max,Max,10 / oz,Oz,20 / Summe,,30');
    const { said } = await run('import-accounts', file);
    const [, path, body] = /line 4 is a total.*POST (\S+) with (.*)/.exec(said)!;
    await ledger.api
      .post(path!)
      .send(JSON.parse(body!))
      .expect(201)
      .expect(({ body }) => expect(body.balance_after).toBe(0));
    expect(await run('import-accounts', file)).toEqual({ code: 0, applied: 0, said: '' });
  });
});
