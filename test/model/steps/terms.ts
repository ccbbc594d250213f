import { changeTerms, openAccount, showAccount } from '../naive/accounts';
import { iso } from '../naive/calendar';
import { changeGrantEnd } from '../naive/grants';
import type { Account, Body, Plan, Terms } from '../naive/state';
import { type Run, write } from '../run';
import { aKnown, anAccount, aName, anEnd, aPayment, aPercent, aRestriction, NOBODY, PLANS } from './choices';
import { putVersion } from './prices';

export async function putPlan(run: Run, code = run.dice.pick(PLANS), given: Partial<Plan> = {}): Promise<void> {
  const { dice, world } = run;
  const body = {
    monthly_credits: dice.pick([0, 30, 100, 100, 250]),
    ...dice.sometimes(45, { daily_credits: dice.pick([0, 5, 20, 50]) }),
    ...dice.sometimes(30, { weekly_credits: dice.pick([0, 15, 60]) }),
    ...dice.sometimes(30, { only_for: aRestriction(run) }),
    rollover_limit: dice.pick([0, 20, 150, 1000]),
    is_pro: dice.chance(40),
    ...given,
  };
  const version = (world.plans[code]?.version ?? 0) + 1;
  world.plans[code] = { daily_credits: 0, weekly_credits: 0, only_for: null, ...body, version };
  const { monthly_credits, ...rest } = body;
  const isImplied = monthly_credits === 0 && 'daily_credits' in body;
  await putVersion(run, `/v1/plans/${code}`, isImplied ? rest : body, world.plans[code]);
}

function someTerms(run: Run): Partial<Terms> {
  const { dice } = run;
  const replenish = {
    threshold: dice.pick([0, 10, 50]),
    amount: dice.pick([5, 40, 100]),
    ...dice.sometimes(80, { max_per_period: dice.int(1, 4) }),
    ...dice.sometimes(50, { max_at_once: dice.pick([1, 2, 3, 100]) }),
    ...dice.sometimes(50, { paid: aPayment(run) }),
  };
  const alerts = {
    ...dice.sometimes(85, { used_percents: dice.pick([[50], [100], [25, 50, 80, 100], [1, 90]]) }),
    ...dice.sometimes(85, { days_before_expiry: dice.pick([1, 1, 2, 7, 90]) }),
  };
  return {
    ...dice.sometimes(60, { alerts: dice.chance(85) ? alerts : null }),
    ...dice.sometimes(35, { discount_percent: dice.chance(80) ? aPercent(run, 100) : null }),
    ...dice.sometimes(65, { plan: dice.chance(80) ? dice.pick(PLANS) : null }),
    ...dice.sometimes(50, { overdraft_limit: dice.pick([0, 25, 100, 300]) }),
    ...dice.sometimes(30, { daily_limit: dice.pick([0, 40, 150, null, null, null]) }),
    ...dice.sometimes(40, { auto_replenish: dice.chance(70) ? replenish : null }),
  };
}

export async function open(
  run: Run,
  kind = run.dice.pick(['user', 'user', 'organization']),
  movesIn = run.dice.chance(30),
): Promise<void> {
  const { dice, world } = run;
  const number = world.accounts.length + 1;
  const anchor = dice.pick([
    '2024-01-31T00:00:00.000Z',
    '2027-01-31T23:59:59.999Z',
    '2024-02-29T12:00:00.000Z',
    '2033-08-30T06:30:00.000Z',
    '2027-03-01T00:00:00.000Z',
    iso(world.now + 1),
  ]);
  const terms = { ...someTerms(run), ...(movesIn && { plan: dice.pick(PLANS) }) };
  const plan = terms.plan ? world.plans[terms.plan] : undefined;
  const left = plan && dice.pick([0, dice.int(0, plan.monthly_credits), plan.monthly_credits + plan.rollover_limit]);
  const body = {
    id: `${dice.int(1000, 9999)}0000-0000-4000-8000-${String(number).padStart(12, '0')}`,
    external_id: `${kind}-${number}`,
    kind,
    ...dice.sometimes(50, { name: `Account ${number}` }),
    ...dice.sometimes(60, { period_anchor: anchor }),
    ...terms,
    ...(movesIn && { plan_credits_left: left }),
  };
  const account = openAccount(world, body);
  await write(
    run,
    [account],
    { method: 'POST', path: '/v1/accounts', body },
    { status: 201, body: showAccount(account) },
  );
}

export function patch(run: Run, account: Account, body: Body): Promise<void> {
  const request = { method: 'PATCH', path: `/v1/accounts/${aName(run, account)}`, body };
  return write(run, [account], request, changeTerms(account, body));
}

export function patchTerms(run: Run): Promise<void> {
  const terms = someTerms(run);
  const effective = run.dice.pick(['now', 'next_period', 'next_period']);
  return patch(run, anAccount(run), { ...terms, ...('plan' in terms && run.dice.sometimes(50, { effective })) });
}

/** Mostly revives an account that is stopped, so that few stay so for long. */
export function patchStatus(run: Run): Promise<void> {
  const { dice, world } = run;
  const stopped = dice.pick(world.accounts.filter(({ terms }) => terms.status !== 'active'));
  const status = stopped && dice.chance(85) ? 'active' : dice.pick(['frozen', 'frozen', 'closed']);
  return patch(run, stopped ?? anAccount(run), { status, ...dice.sometimes(stopped ? 60 : 10, someTerms(run)) });
}

export function patchGrant(run: Run): Promise<void> {
  const { dice } = run;
  const account = anAccount(run);
  const live = account.grants.filter((grant) => !grant.ended && grant.category !== 'plan');
  const id = aKnown(run, dice.weighted([6, live], [3, account.grants], [1, anAccount(run).grants]))?.id.value ?? NOBODY;
  return moveGrantEnd(run, account, id);
}

export function moveGrantEnd(run: Run, account: Account, id: string, end?: string): Promise<void> {
  const body = { expires_at: end ?? (run.dice.chance(80) ? anEnd(run, account) : null) };
  const request = { method: 'PATCH', path: `/v1/accounts/${aName(run, account)}/grants/${id}`, body };
  return write(run, [account], request, changeGrantEnd(account, id, body));
}
