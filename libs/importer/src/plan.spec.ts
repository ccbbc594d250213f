import fc from 'fast-check';
import { ImportError } from './import-error';
import { faultOf, itemsOf, lines, planOf } from './testing/files';

const keysOf = async (...args: Parameters<typeof itemsOf>) =>
  (await itemsOf(...args)).map((item) => item.idempotency_key);
const ASSET = '0b0f6a52-7c3e-4d7b-9a55-3f2f1f6c8d10';

describe('columns', () => {
  it('are named by --map, kept as metadata by --keep, and left out by --ignore', async () => {
    const file = lines('Customer,Cost,amount,source,secret', 'a,5,9.99,mobile,x');
    const options = { map: ['account=customer', 'amount=Cost'], keep: ['source'], ignore: ['secret'] };
    const [item] = await itemsOf(file, options);
    expect(item).toMatchObject({ account: 'a', amount: 5 });
    expect(item?.metadata).toEqual({ amount: '9.99', source: 'mobile' });
  });

  it.each([{ map: ['model=nope'] }, { keep: ['nope'] }, { ignore: ['nope'] }])('must exist for %j', async (options) => {
    expect(await faultOf('account,amount\na,1\n', options)).toMatch(/no column "nope"/);
    expect(await faultOf('{"account":"a","amount":1}', options)).toMatch(/no column "nope"/);
  });

  it('of another command go into metadata', async () => {
    const [item] = await itemsOf(
      lines('account,type,amount,model,metadata', 'a,Top-up,5,Smart,"{""order"":12345678901234567890}"'),
    );
    expect(item).not.toHaveProperty('model');
    expect(item?.metadata).toEqual({ model: 'Smart', order: '12345678901234567890' });
  });

  it('give way to --account and --type only where they are empty', async () => {
    const items = await itemsOf(lines('account,type,amount', 'a,consume,1', ',,2'), { account: 'b', type: 'topup' });
    expect(items).toMatchObject([
      { account: 'a', type: 'consume' },
      { account: 'b', type: 'topup' },
    ]);
  });
});

describe('order', () => {
  const order = (...rows: string[]) =>
    keysOf(
      lines(
        'id,account,amount,occurred_at',
        ...rows.map((row) =>
          row.replace(/(\w+) (\w) (\d?)/, (_, id, account, day) => `${id},${account},1,${day && `2026-01-0${day}`}`),
        ),
      ),
      { undated: 'now' },
    );

  it('keeps rows of one instant as they stand in a file that runs oldest first', async () => {
    expect(await order('p a 1', 'q a 1', 'r a 2')).toEqual(['p', 'q', 'r']);
  });

  it('reverses them in a file that runs newest first', async () => {
    expect(await order('r a 2', 'q a 1', 'p a 1')).toEqual(['p', 'q', 'r']);
  });

  it('takes the direction from within accounts, where the file is grouped by them', async () => {
    expect(await order('q a 1', 'p a 1', 's b 3', 'r b 2', 't c 4', 'u d 5')).toEqual(['p', 'q', 'r', 's', 't', 'u']);
  });

  it('sorts an unordered file, and leaves a row with no time beside its neighbour', async () => {
    expect(await order('q a ', 'r a 2', 't a 5', 'u a ', 'p a 1', 's a 3')).toEqual(['p', 'q', 'r', 's', 't', 'u']);
  });
});

describe('a row with no id', () => {
  const timed = (...rows: string[]) => lines('account,amount,occurred_at', ...rows.map((row) => `${row},2026-01-01`));

  it('keeps its key from one release to the next', async () => {
    expect(await keysOf(timed('a,5', 'a,5'))).toEqual([
      'import:c2nA_3rrvWmNvqj2ByDSgzj69_vOmQDC:1',
      'import:c2nA_3rrvWmNvqj2ByDSgzj69_vOmQDC:2',
    ]);
    expect(await keysOf('account,amount,note\na,5,x\n')).toEqual(['import:kPO4R9cN7Vu6_qtminVFQEKdR9IjO6nZ:1']);
  });

  it('keeps its key when the file grows', async () => {
    const before = await keysOf(timed('a,5', 'a,5'));
    const after = await keysOf(timed('b,5', 'a,5', 'a,6', 'a,5', 'a,5'));
    expect([after[1], after[3]]).toEqual(before);
    expect(new Set(after.slice(1)).size).toBe(4);
  });

  it('keeps its key when a spreadsheet restyles an unknown column', async () => {
    const file = (size: string, flag: string) => lines('account;amount;size;cached', `a;5;${size};${flag}`);
    expect(await keysOf(file('1,200.0', 'TRUE'))).toEqual(await keysOf(file('1200', 'true')));
  });

  it('is another row in another file, where the file has no times', async () => {
    const [monday] = await keysOf('account,amount\na,5\nb,1\n');
    const [tuesday] = await keysOf('account,amount\na,5\nb,2\n');
    expect(monday).not.toBe(tuesday);
  });
});

describe('a saved response', () => {
  it('of Roughy is read oldest first, with signed deltas', async () => {
    const row = (id: string, type: string, delta: number, more = {}) => ({
      id,
      type,
      delta,
      asset_id: null,
      stripe_invoice_id: null,
      created_at: '2026-02-01T10:00:00.250000Z',
      ...more,
    });
    const items = [
      row('e', 'expiry', -10),
      row('d', 'adjustment', -3),
      row('c', 'refund', 20),
      row('b', 'consume_asset', -70, { asset_id: ASSET }),
      row('a', 'topup', 900, { stripe_invoice_id: 'in_7' }),
    ];
    const common = { account: 'studio', occurred_at: '2026-02-01T10:00:00.250Z' };
    expect(await itemsOf(JSON.stringify({ items, total: 5, limit: 50, offset: 0 }), { account: 'studio' })).toEqual([
      { ...common, idempotency_key: 'a', type: 'topup', amount: 900, stripe_invoice_id: 'in_7' },
      { ...common, idempotency_key: 'b', type: 'consume', amount: 70, asset_id: ASSET },
      { ...common, idempotency_key: 'c', type: 'refund', amount: 20 },
      { ...common, idempotency_key: 'd', type: 'adjustment', delta: -3, reason: 'import' },
      { ...common, idempotency_key: 'e', type: 'expiry', amount: 10 },
    ]);
  });

  it('of Recoup gives its events, and says that its grants are left out', async () => {
    const usage = { source: 'web', agent_type: 'subagent', provider: null, input_tokens: 40, tool_call_count: 0 };
    const events = [
      {
        id: 'u1',
        account_id: ASSET.toUpperCase(),
        ...usage,
        model_id: 'm',
        credits_deducted_cents: 4,
        created_at: '2026-02-01T10:00:00Z',
      },
    ];
    const { items, notes } = await planOf(
      JSON.stringify({ status: 'success', account_id: ASSET, events, grants: [{ id: 'g' }] }),
    );
    expect(items).toEqual([
      {
        type: 'consume',
        account: ASSET,
        idempotency_key: 'u1',
        amount: 4,
        ...usage,
        provider: undefined,
        model: 'm',
        occurred_at: '2026-02-01T10:00:00.000Z',
      },
    ]);
    expect(notes).toEqual([expect.stringContaining('"grants"')]);
  });

  it('of agent.net.ai needs to be told who its users are', async () => {
    const file = JSON.stringify({
      data: [
        { id: 'u1', user_id: 'kim', credits_consumed: 2, query_summary: 'Stock', timestamp: '2026-02-01T10:00:00Z' },
      ],
      meta: {},
    });
    expect(await faultOf(file)).toMatch(/--map account=user_id.*--map member=user_id/);
    expect(await itemsOf(file, { account: 'org' })).toMatchObject([
      { account: 'org', amount: 2, description: 'Stock', metadata: { user_id: 'kim' } },
    ]);
    expect(await itemsOf(file, { account: 'org', map: ['member=user_id'] })).toMatchObject([{ member: 'kim' }]);
  });

  it('may be one of several pages, in a row or in an array', async () => {
    const pages = ['b', 'a'].map((id, at) =>
      JSON.stringify({ items: [{ id, delta: -1, created_at: `2026-02-0${2 - at}` }] }),
    );
    expect(await keysOf(pages.join(''), { account: 'x' })).toEqual(['a', 'b']);
    expect(await keysOf(`[${pages.join()}]`, { account: 'x' })).toEqual(['a', 'b']);
  });

  it('may be empty', async () => {
    expect(await itemsOf('{"items":[],"total":0}')).toEqual([]);
  });

  it('is not confused with a row that has a list of its own', async () => {
    expect(await itemsOf('{"id":12345678901234567890,"account":"a","amount":1,"items":[{"amount":9}]}')).toMatchObject([
      { idempotency_key: '12345678901234567890', amount: 1, metadata: { items: '[{"amount":9}]' } },
    ]);
  });

  it('names a row by its number where all share a line', async () => {
    expect(await faultOf('[{"account":"a","amount":1},{"account":"a","amount":0.5}]')).toMatch(/^line 1, row 2:/);
  });
});

it('reads any damaged file, or says why not', async () => {
  const samples = [
    lines(
      'id,account,type,delta,occurred_at,note',
      'x,a,topup,"1,200",13/01/2026 5:06 PM,"a ""b"""',
      'y,a,,-7,2026-01-14,',
    ),
    '{"items":[{"id":1,"account":"a","delta":-1.0,"created_at":1772643960,"metadata":{"a":[null]}}]}',
  ];
  const damage = fc.tuple(
    fc.nat(150),
    fc.nat(3),
    fc.oneof(fc.constantFrom(...'",;\n\r\0{}[]:\\e-9'), fc.string({ unit: 'binary', maxLength: 2 })),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...samples),
      fc.array(damage, { minLength: 1, maxLength: 3 }),
      async (sample, edits) => {
        const file = edits.reduce(
          (text, [at, cut, insert]) => text.slice(0, at) + insert + text.slice(at + cut),
          sample,
        );
        const outcome = await itemsOf(file).catch((error: unknown) => error);
        if (!Array.isArray(outcome)) expect(outcome).toBeInstanceOf(ImportError);
        else for (const item of outcome) expect(Number.isSafeInteger(item.amount ?? item.delta)).toBe(true);
      },
    ),
    { seed: 20260304, numRuns: 400 },
  );
});
