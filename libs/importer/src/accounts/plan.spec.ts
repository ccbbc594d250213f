import { accountsOf as planOf, lines } from '../testing/files';

it('reads accounts, balances and memberships, and names the columns that it has no use for', async () => {
  const { rows, notes, summary } = await planOf(
    lines(
      'External ID,kind,balance,expires_at,organization,monthly_limit,daily_limit,auto_replenish.threshold,auto_replenish.amount,Phone',
      'ann,,0,,acme,500,50,,,555',
      'acme,Organization,"4,250",2030-01-01,,,900,100,1000,',
    ),
  );
  expect(
    rows.map(({ account, balance, expires_at, membership }) => ({ account, balance, expires_at, membership })),
  ).toEqual([
    {
      account: { external_id: 'ann' },
      membership: { organization: 'acme', allocation: { monthly_limit: 500, daily_limit: 50 } },
    },
    {
      account: {
        external_id: 'acme',
        kind: 'organization',
        daily_limit: 900,
        auto_replenish: { threshold: 100, amount: 1000 },
      },
      balance: 4250,
      expires_at: '2030-01-01T00:00:00.000Z',
    },
  ]);
  expect(notes).toEqual([expect.stringContaining('no field for "Phone"')]);
  expect(summary).toEqual(['accounts: 1 user, 1 organization, 1 membership', 'balances: 1 top-up, 4,250 credits']);
});

it('says how many accounts get a whole allotment, since an empty cell is easy to miss', async () => {
  const { summary } = await planOf(lines('external_id,plan,plan_credits_left', 'ann,pro,', 'bo,pro,0', 'cy,,'));
  expect(summary.slice(2)).toEqual([
    'left of plans: 0 credits',
    'whole allotments: 1 account with no plan_credits_left',
  ]);
});

it.each([
  ['no names', 'email\nx@example.com', /no id or external_id.*--map external_id=/],
  ['a row with no name', 'external_id,balance\n,5', /^line 2: .*neither an id nor an external_id/],
  ['an id that is no UUID', 'id\nann', /^line 2: .*--map external_id=id/],
  ['a debt', 'external_id,balance\nann,-5', /^line 2: .*--overdraw/],
  ['a balance in money', 'external_id,balance\nann,$5.00', /^line 2: .*money, not credits.*--scale/],
  ['a balance with a fraction', 'external_id,balance\nann,25.50', /^line 2: .*--scale/],
  ['a limit with a fraction', 'external_id,daily_limit\nann,2.5', /^line 2: .*--scale/],
  ['two balances for one account', 'external_id,balance\nann,5\nann,6', /^line 3: .*also on line 2.*--repeats add/],
  ['credits left of no plan', 'external_id,plan_credits_left\nann,5', /^line 2: .*needs a plan/],
  ['a cap on no membership', 'external_id,monthly_limit\nann,5', /^line 2: .*names no organization/],
  ['a user for an organization', 'external_id,organization\nann,bo\nbo,', /^line 2: .*"bo" is a user/],
])('turns away a file with %s', async (_, content, message) => {
  await expect(planOf(`${content}\n`)).rejects.toThrow(message);
});

it('scales every column of credits, and rounds none', async () => {
  const file = lines('external_id,balance,overdraft_limit,organization,monthly_limit', 'ann,$25.50,1.5,acme,10');
  expect((await planOf(file, { scale: '100' })).rows).toMatchObject([
    { balance: 2550, account: { overdraft_limit: 150 }, membership: { allocation: { monthly_limit: 1000 } } },
  ]);
  await expect(planOf(file, { scale: '1' })).rejects.toThrow(/^line 2: .*larger --scale/);
});

describe('an account on several rows', () => {
  const cards = (second: number) => lines('external_id,card,balance', 'ann,c1,100', `ann,c2,${second}`);

  it('stops the file if each may have a balance of its own', async () => {
    await expect(planOf(cards(100))).rejects.toThrow(/^line 3: .*line 2.*--repeats add.*--repeats skip/);
    expect((await planOf(cards(100), { repeats: 'skip' })).balances).toEqual(['ann 100']);
    expect((await planOf(cards(100), { repeats: 'add' })).balances).toEqual(['ann 200']);
    expect((await planOf(cards(5), { repeats: 'add' })).summary).toContain('balances: 1 top-up, 105 credits');
  });

  it('has one balance, however many organizations it joins', async () => {
    const file = lines('external_id,balance,organization,role', 'ann,100,acme,owner', 'ann,100,globex,guest');
    for (const repeats of [undefined, 'add'] as const) {
      expect((await planOf(file, { repeats })).balances).toEqual(['ann 100']);
    }
  });

  it('has one balance and a warning, if a row is a plain copy', async () => {
    const { balances, notes } = await planOf(lines('external_id,balance', 'ann,100', 'ann,100'));
    expect({ balances, notes }).toEqual({ balances: ['ann 100'], notes: [expect.stringMatching(/line 3 is a copy/)] });
  });
});

it('warns of names that differ only in case', async () => {
  expect((await planOf(lines('external_id', 'ACME', 'Globex', 'acme', 'GLOBEX', 'Initech'))).notes).toEqual([
    expect.stringContaining('"acme" and "ACME"'),
    expect.stringContaining('"Globex" and "GLOBEX"'),
  ]);
});
