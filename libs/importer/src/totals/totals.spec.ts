import fc from 'fast-check';
import type { ReadOptions } from '../options';
import { accountsOf, asJsonLines, faultOf, itemsOf, lines, planOf } from '../testing/files';
import { sheetOf, workbookOf } from '../testing/workbooks';

const account = 'a';
const csv = (rows: string) => lines(...rows.split(' / '));
const amountsOf = async (file: string | Buffer, options?: ReadOptions) =>
  (await itemsOf(file, { account, ...options })).map(({ amount }) => amount);

const FORMATS: [string, (...rows: [string, ...string[]]) => string | Promise<Buffer>][] = [
  ['CSV', lines],
  ['JSON', asJsonLines],
  ['a workbook', (...rows) => workbookOf({ One: sheetOf(...rows) })],
];

describe.each(FORMATS)('in %s, a total is left out', (_, write) => {
  it.each([
    ['on top, in the column of dates', 'occurred_at,amount / Service total,30 / 2026-03-01,10 / 2026-03-02,20'],
    ['whose label is in no list', 'occurred_at,amount / 2026-03-01,10 / 2026-03-02,20 / Iomlán,30'],
    ['labelled in its second column', 'occurred_at,model,amount / 2026-03-01,x,10 / 2026-03-02,y,20 / ,Total,30'],
    ['labelled in place of an account', 'account,model,amount / ann,x,10 / bo,y,20 / Summe,,30'],
    ['with no label', 'model,amount / x,10 / y,20 / ,30'],
    ['at both ends', 'model,amount / ,30 / x,10 / y,20 / ,30'],
    ['below each group', 'model,amount / x,10 / ,10 / y,20 / y,0 / ,20 / ,30'],
    ['above each group, and below all', 'model,amount / ,10 / x,10 / ,20 / y,20 / y,0 / ,30'],
    ['of one row', 'account,model,amount / ann,x,10 / Subtotal,,10 / bo,y,20 / Subtotal,,20 / Grand total,,30'],
  ])('%s', async (_, file) => {
    const { items, notes } = await planOf(await write(...(file.split(' / ') as [string])), { account });
    expect(items.flatMap(({ amount }) => amount || [])).toEqual([10, 20]);
    expect(notes).toContainEqual(expect.stringMatching(/^The totals rows? on line \d.* not imported/));
  });

  it('of a file of accounts', async () => {
    for (const total of ['Summe,,30', ',Total,30', ',,30']) {
      const file = await write('external_id,name,balance', 'ann,Ann,10', 'bo,Bo,20', total);
      expect((await accountsOf(file)).balances).toEqual(['ann 10', 'bo 20']);
    }
  });
});

it('does not let a total hide the dates of a report of costs', async () => {
  const file = csv('Service,Cost / Service total,3.50 / 2026-03-01,1.25 / 2026-03-02,2.25');
  const options = { account, scale: '100', map: ['amount=Cost'] };
  expect(await faultOf(file, options)).toContain('--map occurred_at=Service');
  expect((await planOf(file, { ...options, map: ['amount=Cost', 'occurred_at=Service'] })).summary).toEqual([
    'consume: 2 rows, 350 credits',
    'from 2026-03-01T00:00:00.000Z to 2026-03-02T00:00:00.000Z',
  ]);
});

it.each<[string, string, ReadOptions]>([
  ['is rounded', 'model,amount / x,0.104 / y,0.203 / ,0.31', { scale: '1000' }],
  ['has a thousands separator', 'model,amount / x,600 / y,650 / ,"1,250"', {}],
  ['counts tokens', 'model,input_tokens,output_tokens / x,10,1 / y,20,2 / ,30,3', { price: 'p' }],
  ['has two sides', 'text,Out,In / x,10, / y,,20 / ,10,20', { map: ['debit=Out', 'credit=In'] }],
  ['includes rows that are left out', 'type,amount / consume,1 / topup,5 / consume,2 / ,8', { history: true }],
])('knows a total that %s', async (_, file, options) => {
  expect(await itemsOf(csv(file), { account, ...options })).toHaveLength(2);
});

it.each([
  ['is like the rest', 'account,amount / ann,10 / bo,20 / cy,30'],
  ['has its own date', 'occurred_at,model,amount / 2026-03-01,x,10 / 2026-03-02,y,20 / 2026-03-03,,30'],
  ['has its own id', 'id,model,amount / j1,x,10 / j2,y,20 / j3,,30'],
  ['has its own type', 'type,model,amount / consume,x,10 / consume,y,20 / topup,,30'],
])('charges a row that equals the sum of the others, and %s', async (_, file) => {
  expect(await amountsOf(csv(file))).toEqual([10, 20, 30]);
});

it("charges a customer's last row that leaves one cell empty, and warns if it equals the sum", async () => {
  const file = csv('account,model,amount / ann,x,10 / bo,y,20 / ann,,30');
  const { items, notes } = await planOf(file);
  expect(items).toHaveLength(3);
  expect(notes).toContainEqual(expect.stringMatching(/^Warning: line 4 .*--totals skip/));
  expect(await amountsOf(file, { totals: 'skip' })).toEqual([10, 20]);
});

it('charges entries that speak of a total, and a top-up that differs by not expiring', async () => {
  const file = csv('account,model,amount / a,x,5 / a,Total tokens,5 / a,y,5 / a,Total tokens,5 / a,Total tokens,5');
  expect(await amountsOf(file)).toEqual([5, 5, 5, 5, 5]);
  const grants = csv('type,expires_at,amount / topup,2030-01-01,10 / topup,2030-01-01,20 / topup,,30');
  expect(await amountsOf(grants)).toEqual([10, 20, 30]);
});

it('warns of a row like the rest that is the sum of a few, and asks if it is the sum of many', async () => {
  const file = (rows: number) => lines('account,amount', ...Array<string>(rows).fill('ann,2'), `Iomlán,${rows * 2}`);
  expect((await planOf(file(3))).notes).toContainEqual(expect.stringMatching(/^Warning: line 5 .*--totals skip/));
  expect(await faultOf(file(10))).toMatch(/^line 12: .*--totals skip.*--totals keep/);
  expect(await amountsOf(file(3), { totals: 'skip' })).toEqual([2, 2, 2]);
  expect(await amountsOf(file(10), { totals: 'keep' })).toHaveLength(11);
});

it('finds nothing to charge in a report that has only its total', async () => {
  expect(await amountsOf(csv('account,amount / Total,0'))).toEqual([]);
});

it('charges a row with an empty cell that happens to add up the rows above it', async () => {
  expect(await amountsOf(csv('account,model,amount / a,x,1 / a,y,2 / a,,3 / a,z,9'))).toEqual([1, 2, 3, 9]);
  expect(await amountsOf(csv('model,amount / x,5 / ,5 / y,5 / ,5 / z,5'))).toEqual([5, 5, 5, 5, 5]);
});

it.each([
  ['may be a customer with an empty cell', 'account,model,amount / ann,x,10 / bo,y,20 / Iomlán,,30', 30],
  ['differs only by its name', 'account,amount / ann,10 / bo,20 / 合計,30', 30],
  ['has a date', 'occurred_at,model,amount / 2026-03-01,x,10 / 2026-03-02,y,20 / 2026-03-31,Total,30', 30],
  ['does not add up', 'account,model,amount / ann,x,10 / bo,y,20 / Summe,,35', 35],
])('asks about a total that %s', async (_, file, amount) => {
  expect(await faultOf(csv(file), { account })).toMatch(/^line 4: .*--totals skip.*--totals keep$/);
  expect(await amountsOf(csv(file), { totals: 'skip' })).toEqual([10, 20]);
  expect(await amountsOf(csv(file), { totals: 'keep' })).toEqual([10, 20, amount]);
});

it('asks about a total that was added up before its rows were rounded', async () => {
  const file = csv('model,amount / x,0.10 / y,0.10 / z,0.10 / ,0.31');
  expect(await faultOf(file, { account, scale: '100' })).toMatch(/^line 5: .*close to the sum.*--totals skip/);
});

it("asks about subtotals that keep their account's name", async () => {
  const file = csv('account,model,amount / ann,x,1 / ann,y,2 / ann,,3 / bo,x,4 / bo,y,5 / bo,,9');
  expect(await faultOf(file)).toMatch(/^line 4: .*\nline 7: .*--totals skip/);
  expect(await amountsOf(file, { totals: 'skip' })).toEqual([1, 2, 4, 5]);
});

it('charges the entries of any grouped report, and nothing else', async () => {
  const groups = fc.array(fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 4 }), { minLength: 2 });
  const place = fc.constantFrom('above', 'below', 'nowhere');
  const sum = (amounts: number[]) => amounts.reduce((all, amount) => all + amount, 0);
  const around = (rows: string[], total: number, where: string) =>
    where === 'nowhere' ? rows : rows.toSpliced(where === 'above' ? 0 : rows.length, 0, `,,${total}`);
  await fc.assert(
    fc.asyncProperty(groups, place, place, async (amounts, ofGroups, ofAll) => {
      // Rows that each only equal their neighbour show no sum.
      fc.pre(amounts.some((group) => group.length > 1));
      const entries = (group: number[]) => group.map((amount) => `ann,x,${amount}`);
      const rows = amounts.flatMap((group) => around(entries(group), sum(group), ofGroups));
      const file = lines('account,model,amount', ...around(rows, sum(amounts.flat()), ofAll));
      expect(await amountsOf(file, { totals: 'skip' })).toEqual(amounts.flat());
    }),
    { seed: 20260301, numRuns: 100 },
  );
});
