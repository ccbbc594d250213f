import iconv from 'iconv-lite';
import { faultOf, itemsOf, lines, planOf } from './testing/files';

const CLEAN = lines(
  'occurred_at,account,type,amount,description,cost_center',
  '2026-03-02T07:00:00Z,zoë,topup,5000,,north',
  '2026-03-04T17:06:00Z,zoë,consume,1200,Café’s menu,north',
  '2026-03-04T17:06:00Z,zoë,consume,1200,Café’s menu,north',
  '2026-03-25T08:44:00Z,zoë,consume,7,,south',
);
const [HEADER, ...ROWS] = CLEAN.trim().split('\n') as [string, ...string[]];
const SEMICOLONS = CLEAN.replaceAll(',', ';');
const OBJECTS = ROWS.map((row) =>
  Object.fromEntries(row.split(',').map((cell, at) => [HEADER.split(',')[at], at === 3 ? Number(cell) : cell || null])),
);
const withTimes = (write: (time: Date) => string | number) =>
  CLEAN.replace(/2026\S+?Z/g, (time) => String(write(new Date(time))));
const inLocale = (locale: string) => withTimes((time) => `"${time.toLocaleString(locale, { timeZone: 'UTC' })}"`);

it('reads a clean file', async () => {
  const common = {
    account: 'zoë',
    idempotency_key: expect.stringMatching(/^import:/),
    metadata: { cost_center: 'north' },
  };
  const menu = {
    ...common,
    type: 'consume',
    amount: 1200,
    occurred_at: '2026-03-04T17:06:00.000Z',
    description: 'Café’s menu',
  };
  expect(await itemsOf(CLEAN)).toEqual([
    { ...common, type: 'topup', amount: 5000, occurred_at: '2026-03-02T07:00:00.000Z' },
    menu,
    menu,
    {
      ...common,
      type: 'consume',
      amount: 7,
      occurred_at: '2026-03-25T08:44:00.000Z',
      metadata: { cost_center: 'south' },
    },
  ]);
});

it.each<[string, string | Buffer]>([
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16 with a mark', iconv.encode(CLEAN, 'utf-16le', { addBOM: true })],
  ['UTF-16 without one', iconv.encode(CLEAN, 'utf-16le')],
  ['big-endian UTF-16 without one', iconv.encode(CLEAN, 'utf-16be')],
  ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
  ['decomposed accents', CLEAN.normalize('NFD')],
  ['semicolons', SEMICOLONS],
  ['tabs', CLEAN.replaceAll(',', '\t')],
  ['a sep= line', `sep=;\n${SEMICOLONS}`],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['mixed line ends, and none at the end', CLEAN.replace('\n', '\r\n').trim()],
  ['quotes and padding around every cell', CLEAN.replace(/[^,\n]+/g, ' "$&" ')],
  ['headers in words', lines('Occurred At (UTC), ACCOUNT ,Type,Amount,Description,Cost Center', ...ROWS)],
  ['headers in camel case', lines('occurredAt,account,type,amount,description,costCenter', ...ROWS)],
  ['a title above the header', `"Usage; March, 2026\nAccount,zoë\nAmount,7407\n,,,\n${CLEAN}`],
  ['empty rows', lines(HEADER, '', ROWS[0]!, '  ', ',,,,,', ...ROWS.slice(1), '', ',,,,,')],
  ['trailing delimiters', CLEAN.replaceAll('\n', ',\n')],
  ['trailing delimiters in the rows alone', lines(HEADER, ...ROWS.map((row) => `${row},`))],
  ['row numbers from pandas', lines(`,${HEADER}`, ...ROWS.map((row, at) => `${at},${row}`))],
  ['its header twice', lines(HEADER, ROWS[0]!, HEADER, ...ROWS.slice(1))],
  ['a totals row', `${CLEAN}Total,,,7407,,\n`],
  ['psql’s table', lines(` ${HEADER}`, '------+-----+---', ...ROWS, '(4 rows)').replaceAll(',', ' | ')],
  [
    'a Markdown table',
    lines(
      ...[HEADER, '---,---,---,--:,---,---'.replace('--:', '---:'), ...ROWS].map(
        (row) => `|${row.replaceAll(',', '|')}|`,
      ),
    ),
  ],
  ['NULL for nothing', CLEAN.replaceAll(',,', ',NULL,')],
  ['thousands commas', CLEAN.replace(/,(\d)(\d00),/g, ',"$1,$2",')],
  [
    'thousands commas among semicolons, and a decimal point',
    SEMICOLONS.replace(/;(\d)(\d00);/g, ';$1,$2;').replace(';7;', ';7.0;'),
  ],
  ['thousands spaces', SEMICOLONS.replace(/;(\d)(\d00);/g, ';$1 $2;')],
  ['decimal points', CLEAN.replace(/,(\d+),/g, ',$1.0,')],
  ['decimal commas', SEMICOLONS.replace(/;(\d)(\d00);/g, ';$1.$2;').replace(';7;', ';7,00;')],
  ['psql times', withTimes((time) => time.toISOString().replace('T', ' ').replace('.000Z', '+00'))],
  ['Unix seconds', withTimes((time) => time.getTime() / 1000)],
  ['Unix milliseconds', withTimes((time) => time.getTime())],
  ['American times', inLocale('en-US')],
  ['British times', inLocale('en-GB')],
  ['German times', inLocale('de-DE')],
  ['the newest row first', lines(HEADER, ...ROWS.toReversed())],
  ['its columns reversed', lines(...[HEADER, ...ROWS].map((row) => row.split(',').reverse().join(',')))],
  ['JSON Lines', lines(...OBJECTS.map((row) => JSON.stringify(row)))],
  ['a JSON array', JSON.stringify(OBJECTS, null, 2)],
  [
    'JSON in UTF-16 under a comment',
    iconv.encode(`// usage\n${JSON.stringify({ data: OBJECTS })}`, 'utf-16le', { addBOM: true }),
  ],
])('sends the same commands with the same keys for a file with %s', async (_, content) => {
  expect(await itemsOf(content)).toEqual(await itemsOf(CLEAN));
});

it('keeps characters and line ends whole across the pieces in which a long file is read', async () => {
  const rows = Array.from({ length: 6000 }, (_, at) => `a,${at},"é😀\r\n${'x'.repeat(at % 7)}y"`);
  const { items, rows: planned } = await planOf(`account,amount,description\r\n${rows.join('\r\n')}`);
  expect(items.map(({ description }) => description)).toEqual(rows.map((_, at) => `é😀\n${'x'.repeat(at % 7)}y`));
  expect(planned.at(-1)?.place).toBe('line 12000');
});

it('takes a quote inside a value for text', async () => {
  const items = await itemsOf(
    lines('account\tamount\tdescription', 'a\t1\t5" disk', 'a\t2\t"Hello" she said', 'a\t3\t'),
  );
  expect(items.map(({ description }) => description)).toEqual(['5" disk', '"Hello" she said', undefined]);
});

it('does not split a file of one column at a thousands comma', async () => {
  expect(await itemsOf(lines('amount', '1,200'), { account: 'a' })).toMatchObject([{ amount: 1200 }]);
});

describe('what stays ambiguous names the line and the flag that settles it', () => {
  it('dates that all fit both orders', async () => {
    const file = lines('account,amount,occurred_at', 'a,1,01/01/2026', 'a,1,03/04/2026');
    expect(await faultOf(file)).toMatch(/^line 3: occurred_at "03\/04\/2026" .*--date-order/);
    expect((await itemsOf(file, { dateOrder: 'day-first' }))[1]?.occurred_at).toBe('2026-04-03T00:00:00.000Z');
    expect((await itemsOf(file, { dateOrder: 'month-first' }))[1]?.occurred_at).toBe('2026-03-04T00:00:00.000Z');
  });

  it('dates in both orders', async () => {
    const file = lines('account,amount,occurred_at', 'a,1,13/01/2026', 'a,1,01/14/2026');
    expect(await faultOf(file)).toMatch(/mixes.*line 2.*line 3/);
    expect(await faultOf(file, { dateOrder: 'day-first' })).toMatch(/^line 3: .*not a day of the calendar/);
  });

  it.each(['1.200', '5,000'])('%s alone among semicolons', async (amount) => {
    const file = lines('account;amount', `a;${amount}`);
    expect(await faultOf(file)).toMatch(/^line 2: .*--decimal/);
    expect(await itemsOf(file, { decimal: 'comma' })).toMatchObject([{ amount: amount === '1.200' ? 1200 : 5 }]);
  });

  it('a code page of another script', async () => {
    const file = iconv.encode(lines('account,amount,description', 'a,1,ok', 'a,1,Отчёт'), 'windows-1251');
    expect(await faultOf(file)).toMatch(/^line 3: .*--encoding/);
    expect(await faultOf(file, { encoding: 'utf-8' })).toMatch(/^line 3: this is not utf-8/);
    expect((await itemsOf(file, { encoding: 'windows-1251' }))[1]?.description).toBe('Отчёт');
  });

  it('two columns for one field', async () => {
    const file = lines('account,amount,created_at,timestamp', 'a,1,2026-01-01,2026-01-02');
    expect(await faultOf(file)).toMatch(/^line 1: .*--map occurred_at=/);
    expect(await itemsOf(file, { map: ['occurred_at=timestamp'] })).toMatchObject([
      { occurred_at: '2026-01-02T00:00:00.000Z', metadata: { created_at: '2026-01-01' } },
    ]);
  });
});

it.each<[string, string | Buffer, RegExp]>([
  ['half a credit', 'account,amount\na,1\n\na,0.5\n', /^line 4: amount "0.5" is not a whole number/],
  ['an amount past the limit', 'account,amount\na,1000000000000001\n', /^line 2: .*over the limit/],
  ['a negative amount', 'account,amount\na,-5\n', /^line 2: .*--map delta=/],
  ['an empty amount', 'account,amount\na,\n', /^line 2: the amount is empty/],
  ['a top-up of nothing', 'account,type,amount\na,topup,0\n', /^line 2: .*0 credits.*--skip-empty/],
  ['a delta against its type', 'account,type,delta\na,topup,-5\n', /^line 2: delta -5 contradicts the type topup/],
  ['an amount against its delta', 'account,amount,delta\na,4,-5\n', /^line 2: .*disagree/],
  ['an unknown type', 'account,type,amount\na,gift,5\n', /^line 2: type "gift" .*--type-map gift=TYPE\n.*--keep type/],
  ['an asset that is no UUID', 'account,amount,asset_id\na,5,x\n', /^line 2: asset_id "x" is not a UUID/],
  ['a long description', `account,amount,description\na,5,${'x'.repeat(1001)}\n`, /^line 2: .*longer than 1000/],
  ['a long unknown cell', `account,amount,note\na,5,${'x'.repeat(501)}\n`, /^line 2: .*longer than 500.*--ignore note/],
  [
    'too many unknown cells',
    `account,amount${Array.from({ length: 51 }, (_, at) => `,c${at}`).join('')}\na,5${',x'.repeat(51)}\n`,
    /^line 2: .*limit of 50/,
  ],
  ['U+0000', 'account,amount,model\nsome-account,5,a\0b\n', /^line 2: model "a\\u0000b"/],
  ['a lone surrogate', '{"account":"a","amount":5,"model":"\\ud800"}', /^line 1: model .*surrogate/],
  ['no account', 'amount\n5\n', /^line 2: .*--account/],
  ['no amount column', 'Usage\ncustomer,cost\na,5\n', /^line 2: .*"customer", "cost".*--map amount=/],
  ['an unquoted 1,200', 'account,amount\na,1,200\n', /^line 2: the row has more values/],
  [
    'an unquoted 1,200 before an empty cell',
    'account,amount,model\na,1,200,\na,5,m\n',
    /^line 2: the row has more values/,
  ],
  ['a quote left open', 'account,amount,model\na,1,m\na,1,"m\na,2,m\n', /^line 3: a double quote/],
  ['a quote left open until the next', 'account,amount,model\na,1,"m\na,2,m\na,3,"m"\n', /^line 2: a double quote/],
  ['a last row cut short', 'account,amount,model\na,100,m\na,10', /^line 3: the file ends in the middle/],
  ['a total that does not add up', 'account,amount\na,1\nTotal,9\n', /^line 3: .*totals row/],
  ['one id for two rows', 'id,account,amount\nx,a,1\ny,a,1\nx,a,2\n', /^line 4: id "x" .*line 2/],
  ['a refund of an unknown row', 'account,type,entry_id\na,refund,job-1\n', /^line 2: entry_id "job-1"/],
  ['broken JSON', '{"account":"a","amount":1}\n{"account":"a",,}\n', /^line 2: this is not valid JSON/],
  ['JSON cut short', '{"account":"a","amount":1}\n{"account":"a","amount":1', /^line 2: the file ends/],
  ['JSON nested without end', '['.repeat(100_000), /nested/],
  ['a JSON fraction too fine for a double', '{"account":"a","amount":1.00000000000000001}', /not a whole number/],
  ['a JSON row that is no object', '[{"account":"a","amount":1},\n7]', /^line 2: a row must be/],
  ['nothing in it', '\n', /empty/],
  ['a workbook in it', Buffer.from('504b030414000600', 'hex'), /save the sheet as CSV/],
])('turns away a file with %s', async (_, content, message) => {
  expect(await faultOf(content)).toMatch(message);
});

it('shows the first few faults of each kind, and counts the rest', async () => {
  const fault = await faultOf(lines('account,amount', ...Array<string>(50).fill('a,0.5'), ',1'));
  expect(fault.split('\n').map((line) => line.split(':')[0])).toEqual([
    'line 2',
    'line 3',
    'line 4',
    'line 52',
    'and 47 more',
  ]);
});
