import type { ReadOptions } from './options';
import { accountsOf, asJsonLines, faultOf, itemsOf, lines, planOf } from './testing/files';
import { sheetOf, workbookOf } from './testing/workbooks';

const account = 'a';
const entriesOf = async (file: string | Buffer, options?: ReadOptions) =>
  (await itemsOf(file, { account, ...options })).map(({ type, amount, occurred_at }) =>
    [type, amount, occurred_at?.slice(0, 10)].join(' ').trim(),
  );

describe.each([
  ['CSV', lines],
  ['JSON', asJsonLines],
  ['a workbook', (...rows: string[]) => workbookOf({ One: sheetOf(...rows) })],
])('in %s', (_, write) => {
  it('an empty type among named ones stops', async () => {
    const file = await write('type,amount', 'topup,100', ',200');
    expect(await faultOf(file, { account })).toMatch(/^line \d: the type is empty.*--type topup/);
    expect(await entriesOf(file, { type: 'topup' })).toEqual(['topup 100', 'topup 200']);
  });

  it('an empty date among dated rows stops', async () => {
    const file = await write('occurred_at,amount', ',7', '2026-03-01,5', '2026-03-02,6');
    expect(await faultOf(file, { account })).toMatch(/^line \d: the time is empty.*--undated skip.*--undated now/);
    const dated = ['consume 5 2026-03-01', 'consume 6 2026-03-02'];
    expect(await entriesOf(file, { undated: 'skip' })).toEqual(dated);
    expect(await entriesOf(file, { undated: 'now' })).toEqual(['consume 7', ...dated]);
  });

  it.each(['#N/A', '#BEZUG!', '=VLOOKUP(A2;B:C;2)', '1.23457E+18', '1234567890123450000'])(
    '%s is no name',
    async (name) => {
      const stop = (column: string) => new RegExp(`^line \\d: ${column} ".*--verbatim ${column}$`);
      expect(await faultOf(await write('account,amount', `${name},5`))).toMatch(stop('account'));
      expect(await faultOf(await write('id,amount', `${name},5`), { account })).toMatch(stop('id'));
      expect(await faultOf(await write('member,amount', `${name},5`), { account })).toMatch(stop('member'));
      const file = await write('external_id,balance', `${name},5`);
      await expect(accountsOf(file)).rejects.toThrow(stop('external_id'));
      expect((await accountsOf(file, { verbatim: ['external_id'] })).rows).toMatchObject([{ balance: 5 }]);
    },
  );
});

it('takes a long number for a name where the file has all its digits, and a workbook has not', async () => {
  const rows = ['account,amount', '1234567890123456789,1', '#42,2', '12e45,4'];
  expect((await itemsOf(lines(...rows))).map(({ account }) => account)).toEqual([
    '1234567890123456789',
    '#42',
    '12e45',
  ]);
  expect(await faultOf(await workbookOf({ One: sheetOf(...rows) }))).toMatch(/^line 2: .*may have lost digits/);
});

describe('a merged cell', () => {
  it('holds for all its rows', async () => {
    const sheet = sheetOf('type,occurred_at,amount', 'topup,2026-03-01,100', ',,200', 'consume,,5', ',2026-03-02,6');
    expect(await entriesOf(await workbookOf({ One: sheet }, { merged: ['A4:A5', 'A2:A3', 'B2:B4'] }))).toEqual([
      'topup 100 2026-03-01',
      'topup 200 2026-03-01',
      'consume 5 2026-03-01',
      'consume 6 2026-03-02',
    ]);
  });

  it('does so in a file of accounts, and throughout a long sheet', async () => {
    const groups = Array.from({ length: 800 }, (_, at) => at);
    const sheet = sheetOf('external_id,organization', ...groups.flatMap((at) => [`a${at},o${at}`, `b${at},`]));
    const file = await workbookOf({ One: sheet }, { merged: groups.map((at) => `B${2 * at + 2}:B${2 * at + 3}`) });
    const { rows } = await accountsOf(file);
    expect(rows.map(({ membership }) => membership?.organization)).toEqual(
      groups.flatMap((at) => [`o${at}`, `o${at}`]),
    );
  });

  it('stops if it is an amount, which may be that of each row or of all', async () => {
    const file = await workbookOf({ One: sheetOf('model,amount', 'x,100', 'y,') }, { merged: ['B2:B3'] });
    expect(await faultOf(file, { account })).toMatch(/^line 3: .*--merged each.*--merged once --skip-empty/);
    expect(await entriesOf(file, { merged: 'each' })).toEqual(['consume 100', 'consume 100']);
    expect(await entriesOf(file, { merged: 'once', skipEmpty: true })).toEqual(['consume 100']);
  });
});

describe('a formula', () => {
  const formula = (result: number) => `<c><f>6*7</f><v>${result}</v></c>`;
  const calculation = 'fullCalcOnLoad="1"';

  it('stops if its 0 only stands in for a result', async () => {
    const file = await workbookOf({ One: sheetOf('type,amount', `consume,${formula(0)}`) }, { calculation });
    expect(await faultOf(file, { account, skipEmpty: true })).toMatch(/^line 2: .*Recalculate.*--verbatim amount/);
    expect(await entriesOf(file, { verbatim: ['amount'] })).toEqual(['consume 0']);
    const accounts = await workbookOf({ One: sheetOf('external_id,balance', `ann,${formula(0)}`) }, { calculation });
    await expect(accountsOf(accounts)).rejects.toThrow(/^line 2: .*--verbatim balance/);
  });

  it('gives a result that was worked out, and may be anything in a column that is not read', async () => {
    const worked = await workbookOf({ One: sheetOf('amount', formula(0)) });
    const given = await workbookOf({ One: sheetOf('amount,note', `${formula(42)},${formula(0)}`) }, { calculation });
    expect([await entriesOf(worked), await entriesOf(given)]).toEqual([['consume 0'], ['consume 42']]);
  });

  it('is no account while it has no result', async () => {
    const file = await workbookOf({ One: sheetOf('account,amount', '<c><f>Customer</f></c>,5') });
    expect(await faultOf(file)).toMatch(/^line 2: account "=Customer" is a formula/);
  });
});

describe('counts of tokens under a price', () => {
  const priced = { account, price: 'p' };
  /** Reads a file with the first flags that its stop names. */
  async function followingAdvice(file: string, map: string[] = []) {
    const advice = /pass ((?:--map [\w=.]*\w ?)+)/.exec(await faultOf(file, { ...priced, map }))?.[1] ?? '';
    return itemsOf(file, {
      ...priced,
      map: [
        ...map,
        ...advice
          .trim()
          .split(/ ?--map /)
          .slice(1),
      ],
    });
  }

  it("are read as Anthropic's, whose input leaves the cache out", async () => {
    const rows = [
      'input_tokens,cache_read_input_tokens,cache_creation_input_tokens,output_tokens',
      '5,900,70,1',
    ] as const;
    for (const file of [lines(...rows), asJsonLines(...rows)]) {
      expect(await followingAdvice(file)).toMatchObject([
        { input_tokens: 975, cached_input_tokens: 900, output_tokens: 1, cache_write_tokens: 70 },
      ]);
    }
  });

  it("are read as OpenAI's, whose input includes it", async () => {
    const file = lines('input_tokens,input_cached_tokens,input_uncached_tokens,total_tokens', '1000,800,200,1000');
    expect(await followingAdvice(file)).toMatchObject([{ input_tokens: 1000, cached_input_tokens: 800 }]);
  });

  it('are found in nested JSON, and a write that lasts an hour is counted once', async () => {
    const cache_creation = { ephemeral_5m_input_tokens: 30, ephemeral_1h_input_tokens: 40 };
    for (const total of [{}, { cache_creation_input_tokens: 70 }]) {
      const file = JSON.stringify({ usage: { input_tokens: 5, output_tokens: 1, cache_creation, ...total } });
      expect(await followingAdvice(file)).toMatchObject([
        { input_tokens: 75, output_tokens: 1, cache_write_tokens: 70, cache_write_1h_tokens: 40 },
      ]);
    }
  });

  it('stop if the cache is mapped, and nothing says whether the input includes it', async () => {
    const file = lines('input_tokens,cache_read_input_tokens', '900,5');
    const map = ['cached_input_tokens=cache_read_input_tokens'];
    expect(await followingAdvice(file, map)).toMatchObject([{ input_tokens: 905, cached_input_tokens: 5 }]);
    expect(await itemsOf(file, { ...priced, map: [...map, 'input_tokens=input_tokens'] })).toMatchObject([
      { input_tokens: 900 },
    ]);
  });

  it('stop for an output under another name, and warn of other kinds', async () => {
    expect(await followingAdvice(lines('input_tokens,completion_tokens', '5,9'))).toMatchObject([{ output_tokens: 9 }]);
    const { notes } = await planOf(lines('input_tokens,reasoning_tokens', '5,9'), priced);
    expect(notes).toContainEqual(expect.stringContaining('does not see "reasoning_tokens"'));
  });

  it('stay in metadata if they are kept, are all 0, or have no price', async () => {
    const file = (cached: number) => lines('amount,input_tokens,cache_read_input_tokens', `1,5,${cached}`);
    const kept = await itemsOf(file(9), { ...priced, keep: ['cache_read_input_tokens'] });
    const all = [...kept, ...(await itemsOf(file(0), priced)), ...(await itemsOf(file(9), { account }))];
    expect(all.map(({ metadata }) => metadata?.cache_read_input_tokens)).toEqual(['9', '0', '9']);
  });
});

it.each([
  "INSERT INTO usage (id, account, amount, note) VALUES\n(1, 'ann', 5, 'x');\n",
  "-- usage\nSET client_encoding = 'UTF8';\n\nCOPY public.usage (id, account, amount) FROM stdin;\n1\tann\t5\n\\.\n",
  '/*!40101 SET NAMES utf8 */;\nDROP TABLE IF EXISTS `usage`;\nCREATE TABLE `usage` (\n  amount int\n);\n',
  '--\n-- PostgreSQL database dump\n--\n',
])('says that an SQL dump is one: %j', async (dump) => {
  expect(await faultOf(dump)).toMatch(/SQL dump.*CSV/);
  await expect(accountsOf(dump)).rejects.toThrow(/SQL dump.*CSV/);
});

it('reads a table that has SQL in its cells', async () => {
  expect(await entriesOf(lines('description,amount', 'INSERT INTO t VALUES (1);,5'))).toEqual(['consume 5']);
});

it('leaves out a top-up of 0 when told to, and still books a free call', async () => {
  const file = lines('type,amount', 'topup,0', 'topup,9', 'consume,0');
  expect(await entriesOf(file, { skipEmpty: true })).toEqual(['topup 9', 'consume 0']);
});

it('names in one run all that it can see is missing', async () => {
  const file = lines('Date,Cost', '2026-03-01,1.25');
  expect(await faultOf(file)).toMatch(/--map amount=.*--scale.*\n.*--account\n.*--map occurred_at=Date/);
  expect(await faultOf(file, { map: ['amount=Cost'] })).toMatch(/--account\n.*--scale.*\n.*--map occurred_at=Date/);
});

it('warns of accounts that differ only in case', async () => {
  const { notes } = await planOf(lines('account,amount', 'acme,1', 'ACME,2'));
  expect(notes).toContainEqual(expect.stringContaining('"acme" and "ACME"'));
});
