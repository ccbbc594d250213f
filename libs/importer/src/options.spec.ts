import { COMMAND_FIELDS, type FieldKind } from '@app/domain';
import { faultOf, itemsOf, lines, planOf } from './testing/files';

const account = 'a';
const sizesOf = async (...file: Parameters<typeof itemsOf>) =>
  (await itemsOf(...file)).map(({ type, amount, cost, delta }) => `${type} ${amount ?? delta ?? `cost ${cost}`}`);

describe('--scale', () => {
  it('multiplies exactly, and sends a fraction as a cost', async () => {
    const file = lines('amount', '0.07', '1.1', '$0.000375', '1e-7', '0E-6176');
    expect(await sizesOf(file, { account, scale: '100' })).toEqual([
      'consume 7',
      'consume 110',
      'consume cost 0.0375',
      'consume cost 0.00001',
      'consume 0',
    ]);
  });

  it('rounds history, and says what that lost', async () => {
    const { items, summary } = await planOf(lines('amount', '0.014', '0.025', '0.004'), {
      account,
      scale: '100',
      history: true,
    });
    expect(items).toMatchObject([1, 3, 0].map((amount) => ({ amount, settled: true })));
    expect(summary).toEqual(['consume: 3 rows, 4 credits', 'rounded: 3 rows, 0.3 credits lost in all']);
  });

  it('never rounds a top-up', async () => {
    expect(await faultOf(lines('amount', '0.005'), { account, type: 'topup', scale: '100' })).toMatch(
      /whole credits, not 0.5/,
    );
  });

  it('does not guess at a comma among tabs once amounts may have fractions', async () => {
    expect(await faultOf(lines('account\tamount', 'a\t1,250'), { scale: '100' })).toContain('--decimal');
  });

  it.each(['0', '-1', 'ten', '1,000'])('cannot be %s', async (scale) => {
    expect(await faultOf(lines('amount', '1'), { account, scale })).toMatch(/^--scale .* is not a number above 0/);
  });
});

describe("a bank's statement", () => {
  it('may have signed amounts, beside types of its own', async () => {
    const file = lines('Type,Amount', 'ACH_CREDIT,$50.00', 'DEBIT_CARD,($12.34)');
    expect(await sizesOf(file, { account, type: 'by-sign', scale: '100' })).toEqual(['topup 5000', 'consume 1234']);
  });

  it('is not read by sign if its debits have none', async () => {
    expect(await faultOf(lines('type,amount', 'debit,5'), { account, type: 'by-sign' })).toContain(
      '--type-map debit=consume',
    );
  });

  it('may have a column for each side', async () => {
    const options = { account, map: ['debit=Out', 'credit=In'] };
    expect(await sizesOf(lines('Out,In', ',50', '12,', '3,0'), options)).toEqual([
      'topup 50',
      'consume 12',
      'consume 3',
    ]);
    expect(await faultOf(lines('Out,In', '1,2'), options)).toMatch(/^line 2: .*both a debit and a credit/);
    expect(await faultOf(lines('Out,In', '1,', '-2,'), options)).toMatch(/^line 3: .*another sign/);
  });
});

it('leaves out rows only when told to, and counts them', async () => {
  const file = lines(
    'type,amount,occurred_at',
    'topup,9,2026-01-01',
    'usage,5,2026-01-02',
    'usage,Included,2026-01-03',
    'pending,7,2026-01-04',
    'usage,1,2026-01-05',
  );
  const options = { account, typeMap: ['usage=consume', 'pending=skip'], history: true };
  expect(await faultOf(file, options)).toMatch(/^line 4: .*--skip-empty/);
  expect((await planOf(file, { ...options, skipEmpty: true })).summary).toEqual([
    'consume: 2 rows, 6 credits',
    'left out: 1 row of other types than consume',
    'left out: 1 row with no amount',
    'left out: 1 row of a type that is skipped',
    'from 2026-01-02T00:00:00.000Z to 2026-01-05T00:00:00.000Z',
  ]);
});

it('follows a dotted path into JSON, and takes each item of a list for a row', async () => {
  const results = [{ amount: { value: 0.06 } }, { amount: { value: 0.5 } }];
  const file = JSON.stringify({ data: [{ start_time: 1772582400, results }] });
  const options = { account, scale: '100', map: ['amount=results.amount.value', 'occurred_at=start_time'] };
  expect((await sizesOf(file, options)).sort()).toEqual(['consume 50', 'consume 6']);
  expect(await faultOf(file, { ...options, map: ['amount=results.amount.usd'] })).toMatch(/no row has anything at/);
});

it('has the ledger price the counts of a row', async () => {
  const options = { account, price: 'smart', map: ['quantities.images=Images'] };
  expect(await itemsOf(lines('input_tokens,Images', '40,2'), options)).toEqual([
    {
      type: 'consume',
      account,
      idempotency_key: expect.any(String),
      price: 'smart',
      input_tokens: 40,
      quantities: { images: 2 },
    },
  ]);
  expect(await faultOf(lines('amount', '1'), { account, price: 'smart', history: true })).toMatch(/^--history .*price/);
});

it('takes labels only from the columns that --map names', async () => {
  const file = lines('amount,Feature,labels', '1,chat,"{""team"":""north""}"', '2,,');
  const labelsBy = async (...map: string[]) => (await itemsOf(file, { account, map })).map((item: any) => item.labels);
  expect(await labelsBy()).toEqual([undefined, undefined]);
  expect(await labelsBy('labels.feature=Feature', 'labels=labels')).toEqual([
    { feature: 'chat', team: 'north' },
    undefined,
  ]);
  expect(await itemsOf(lines('amount,Feature', '1,chat'), { account, map: ['labels.feature=Feature'] })).toEqual([
    { type: 'consume', account, idempotency_key: expect.any(String), amount: 1, labels: { feature: 'chat' } },
  ]);
  expect(await faultOf(file, { account, map: ['labels.Feature=Feature'] })).toMatch(/a key that is not/);
});

it('reads what a top-up cost in the minor units of its currency', async () => {
  const file = lines('amount,Total,Currency', '500,19.99,usd', '500,2000,JPY');
  expect(await itemsOf(file, { account, type: 'topup', map: ['paid=Total', 'paid.currency=Currency'] })).toMatchObject([
    { paid: { amount: 1999, currency: 'USD' } },
    { paid: { amount: 2000, currency: 'JPY' } },
  ]);
});

it("knows Recoup's amounts with and without their ending", async () => {
  for (const name of ['credits_deducted', 'credits_deducted_cents']) {
    expect(await sizesOf(JSON.stringify({ events: [{ account_id: 'a', [name]: 4 }] }))).toEqual(['consume 4']);
  }
});

describe('every field that the domain declares can be mapped', () => {
  const SAMPLES = {
    text: 'x',
    uuid: '0b0f6a52-7c3e-4d7b-9a55-3f2f1f6c8d10',
    time: '2026-01-01T00:00:00.000Z',
    integer: 7,
    flag: true,
    cost: '0.5',
    money: { amount: 5, currency: 'USD' },
    metadata: { job: '41' },
    labels: { team: 'north' },
    names: ['mini-*', 'small'],
    quantities: { images: 2 },
  };
  const types = ['topup', 'consume', 'refund', 'adjustment', 'expiry'] as const;

  it.each(types)('for the type %s', async (type) => {
    for (const [field, kind] of Object.entries<FieldKind>(COMMAND_FIELDS[type])) {
      const value = typeof kind === 'string' ? SAMPLES[kind] : kind.at(-1);
      const others = type === 'adjustment' ? { delta: -1 } : { amount: 1, input_tokens: 9 };
      const options = { account, type, map: [`${field}=Column`], price: field === 'quantities' ? 'p' : undefined };
      expect(await itemsOf(JSON.stringify({ ...others, Column: value }), options)).toMatchObject([{ [field]: value }]);
    }
  });
});
