import { asFile, lines } from '../testing/files';
import { planAccounts } from './plan';

async function planOf(content: string) {
  const plan = await asFile(content, planAccounts);
  const rows = [...plan.rows()];
  plan.close();
  return { ...plan, rows };
}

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
  ['a balance in money', 'external_id,balance\nann,$5.00', /^line 2: .*money, not credits/],
  ['two balances for one account', 'external_id,balance\nann,5\nann,6', /^line 3: .*also on line 2/],
  ['credits left of no plan', 'external_id,plan_credits_left\nann,5', /^line 2: .*needs a plan/],
  ['a cap on no membership', 'external_id,monthly_limit\nann,5', /^line 2: .*names no organization/],
  ['a user for an organization', 'external_id,organization\nann,bo\nbo,', /^line 2: .*"bo" is a user/],
])('turns away a file with %s', async (_, content, message) => {
  await expect(planOf(`${content}\n`)).rejects.toThrow(message);
});
