import { gzipSync } from 'node:zlib';
import { faultOf, itemsOf, lines, planOf } from './testing/files';
import { DATE, DATE_AND_TIME, DOLLARS, header, number, row, text, workbookOf, zipOf } from './testing/workbooks';

const usage = (amount: number) => [header('account', 'amount'), row(text('a'), number(amount))];

describe('a workbook', () => {
  it('gives the commands and keys of the same rows as CSV', async () => {
    const strings =
      '<si><t>zoë</t></si><si><r><t>R&amp;D</t></r><r><t xml:space="preserve"> menu</t></r><rPh><t>x</t></rPh></si>';
    const sheet = [
      header('Usage in March'),
      header('Occurred At', 'account', 'description', 'amount', 'paid up'),
      row(
        number(46085.7125, DATE_AND_TIME),
        '<c t="s"><v>0</v></c><c t="s"><v>1</v></c>',
        number(1200),
        '<c t="b"><v>1</v></c>',
      ),
      row(number(46086, DATE), '<c r="B4" t="s"><v>0</v></c><c r="D4"><f>3+4</f><v>7</v></c>'),
      row(text('Total'), '<c r="D5"><f>SUM(D3:D4)</f><v>1207</v></c>'),
    ];
    const csv = lines(
      'occurred_at,account,description,amount,paid_up',
      '2026-03-04T17:06:00Z,zoë,R&D menu,1200,true',
      '2026-03-05,zoë,,7,',
    );
    expect(await itemsOf(await workbookOf({ Usage: sheet }, { strings }))).toEqual(await itemsOf(csv));
  });

  it('has the number that a cell holds, and not the one that it shows', async () => {
    const costs = ['1.25', '7.0000000000000007E-2', '0.30000000000000004'].map((cost) => row(number(cost, DOLLARS)));
    const items = await itemsOf(await workbookOf({ Costs: [header('amount'), ...costs] }), {
      account: 'a',
      scale: '100',
    });
    expect(items.map(({ amount }) => amount)).toEqual([125, 7, 30]);
  });

  it('may count its days from 1904', async () => {
    const sheet = [header('amount', 'occurred_at'), row(number(1), number(44624, DATE))];
    const items = await itemsOf(await workbookOf({ Mac: sheet }, { properties: 'date1904="1"' }), { account: 'a' });
    expect(items).toMatchObject([{ occurred_at: '2026-03-05T00:00:00.000Z' }]);
  });

  it('stops at a column of date cells that would be passed over', async () => {
    const file = await workbookOf({ One: [header('amount', 'Billed'), row(number(1), number(46086, DATE))] });
    expect(await faultOf(file, { account: 'a' })).toContain('--map occurred_at=Billed');
  });

  it('is read from the one sheet that has entries, or from the one that is named', async () => {
    const { items, notes } = await planOf(await workbookOf({ Cover: [header('Our usage')], March: usage(3) }));
    expect(items).toMatchObject([{ amount: 3 }]);
    expect(notes).toContain('Of the sheets "Cover", "March", only "March" is read.');

    const two = await workbookOf({ March: usage(3), April: usage(4) });
    expect(await faultOf(two)).toMatch(/"March", "April".*--sheet/);
    expect(await itemsOf(two, { sheet: 'april' })).toMatchObject([{ amount: 4 }]);
    expect(await faultOf(two, { sheet: 'May' })).toMatch(/no sheet "May"/);
  });

  it.each([
    ['an error', '<c t="e"><v>#DIV/0!</v></c>', /^line 2: amount "#DIV\/0!" is not a number/],
    ['a formula with no value', '<c><f>1+1</f></c>', /^line 2: amount "=1\+1" is not a number/],
    ['a date for an amount', number(46086, DATE), /^line 2: amount "2026-03-05" is not a number/],
    ['a text that is not there', '<c t="s"><v>9</v></c>', /cannot be read .*lost its text/],
    ['broken XML', '<c><v>1</c>', /cannot be read/],
  ])('is turned away for %s, even if empty rows may be skipped', async (_, cell, message) => {
    const file = await workbookOf({ One: [header('account', 'amount'), row(text('a'), cell)] });
    expect(await faultOf(file, { skipEmpty: true })).toMatch(message);
  });

  it('is turned away if a byte of it has changed, or its end is missing', async () => {
    const file = await workbookOf({ Cover: [], Stored: usage(12345) });
    expect(await faultOf(Buffer.from(file.toString('latin1').replace('12345', '92345'), 'latin1'))).toMatch(/checksum/);
    expect(await faultOf(file.subarray(0, -30))).toMatch(/cannot be read/);
  });

  it('is turned away unread if it unpacks past the limit, and as it is read if it understates its size', async () => {
    const file = await workbookOf({ One: usage(1) });
    const sizeOfFirstPart = file.indexOf('PK\x01\x02', 0, 'latin1') + 24;
    file.writeUInt32LE(2 ** 30, sizeOfFirstPart);
    expect(await faultOf(file)).toMatch(/unpacks to over the limit of 1 GiB/);
    file.writeUInt32LE(10, sizeOfFirstPart);
    expect(await faultOf(file)).toMatch(/cannot be read/);
  });

  it('is not just any zip file', async () => {
    expect(await faultOf(await zipOf({ 'usage.csv': 'amount\n1\n' }))).toMatch(/not an .xlsx workbook: unpack it/);
  });
});

describe('a gzipped file', () => {
  const csv = lines('account,amount', 'a,1', 'b,2');

  it('gives the commands and keys of its content', async () => {
    expect(await itemsOf(gzipSync(csv))).toEqual(await itemsOf(csv));
  });

  it('is turned away if it is cut short', async () => {
    expect(await faultOf(gzipSync(csv).subarray(0, -4))).toMatch(/damaged or cut short/);
  });

  it('is turned away if it unpacks past the limit', async () => {
    const part = gzipSync(Buffer.alloc(2 ** 23, '\n'));
    expect(await faultOf(Buffer.concat(Array(129).fill(part)))).toMatch(/unpacks to over the limit of 1 GiB/);
  });
});
