import { changeTerms, openAccount, showAccount } from '../naive/accounts';
import { iso } from '../naive/calendar';
import type { Terms } from '../naive/state';
import { type Run, write } from '../run';
import { anAccount, aName, PLANS } from './choices';

export async function putPlan(run: Run, code = run.dice.pick(PLANS)): Promise<void> {
  const { dice } = run;
  const body = {
    monthly_credits: dice.pick([0, 30, 100, 100, 250]),
    rollover_limit: dice.pick([0, 20, 150, 1000]),
    is_pro: dice.chance(40),
  };
  run.world.plans[code] = body;
  await write(run, [], { method: 'PUT', path: `/v1/plans/${code}`, body }, { status: 200, body });
}

function someTerms({ dice }: Run): Partial<Terms> {
  const replenish = {
    threshold: dice.pick([0, 10, 50]),
    amount: dice.pick([5, 40, 100]),
    ...dice.sometimes(80, { max_per_period: dice.int(1, 2) }),
  };
  return {
    ...dice.sometimes(65, { plan: dice.chance(80) ? dice.pick(PLANS) : null }),
    ...dice.sometimes(50, { overdraft_limit: dice.pick([0, 25, 100, 300]) }),
    ...dice.sometimes(40, { auto_replenish: dice.chance(70) ? replenish : null }),
  };
}

export async function open(run: Run, kind = run.dice.pick(['user', 'user', 'organization'])): Promise<void> {
  const { dice, world } = run;
  const number = world.accounts.length + 1;
  const anchor = dice.pick([
    '2024-01-31T00:00:00.000Z',
    '2027-01-31T23:59:59.999Z',
    '2024-02-29T12:00:00.000Z',
    '2033-08-30T06:30:00.000Z',
    iso(world.now + 1),
  ]);
  const body = {
    id: `${dice.int(1000, 9999)}0000-0000-4000-8000-${String(number).padStart(12, '0')}`,
    external_id: `${kind}-${number}`,
    kind,
    ...dice.sometimes(50, { name: `Account ${number}` }),
    ...dice.sometimes(60, { period_anchor: anchor }),
    ...someTerms(run),
  };
  const account = openAccount(world, body);
  await write(
    run,
    [account],
    { method: 'POST', path: '/v1/accounts', body },
    { status: 201, body: showAccount(account) },
  );
}

export async function patchTerms(run: Run): Promise<void> {
  const account = anAccount(run);
  const body = someTerms(run);
  const request = { method: 'PATCH', path: `/v1/accounts/${aName(run, account)}`, body };
  await write(run, [account], request, changeTerms(account, body));
}
