import { instant } from '../expectation';
import { findMember } from '../naive/figures';
import { putMember, removeMember } from '../naive/members';
import type { Account, Body } from '../naive/state';
import { type Run, write } from '../run';
import { anAccount, aName } from './choices';

const LIMITS = [0, 20, 60, 60, 150];

/** Mostly someone whom the organization has had before, so that members change, leave and come back. */
export function aUser(run: Run, organization: Account): Account {
  const known = run.dice.chance(75) ? run.dice.pick(organization.members) : undefined;
  return run.world.accounts.find((account) => account.id === known?.id) ?? anAccount(run, 'user');
}

const pathOf = (run: Run, organization: Account, user: Account) =>
  `/v1/accounts/${aName(run, organization)}/members/${aName(run, user)}`;

export function setMember(run: Run, organization: Account, user: Account, body: Body): Promise<void> {
  const request = { method: 'PUT', path: pathOf(run, organization, user), body };
  return write(run, [organization], request, putMember(organization, user.id, body));
}

export function leave(run: Run, organization: Account, user: Account): Promise<void> {
  const request = { method: 'DELETE', path: pathOf(run, organization, user) };
  return write(run, [organization], request, removeMember(organization, user.id));
}

export async function changeMember(run: Run): Promise<void> {
  const { dice } = run;
  const organization = anAccount(run, 'organization');
  const user = aUser(run, organization);
  if (dice.chance(findMember(organization, user.id) ? 25 : 5)) return leave(run, organization, user);
  const body = {
    ...dice.sometimes(80, { monthly_limit: dice.pick([...LIMITS, null]) }),
    ...dice.sometimes(70, { rollover_enabled: dice.chance(75) }),
    ...dice.sometimes(35, { daily_limit: dice.pick([0, 15, 15, 50, null]) }),
    ...dice.sometimes(50, { effective: dice.pick(['now', 'next_period', 'next_period']) }),
  };
  return setMember(run, organization, user, body);
}

/** agent.net.ai's way to change an allocation. */
export async function allocate(run: Run): Promise<void> {
  const { dice, world } = run;
  const organization = anAccount(run, 'organization');
  const user = aUser(run, organization);
  const body = { monthly_limit: dice.pick(LIMITS), ...dice.sometimes(60, { rollover_enabled: dice.chance(75) }) };
  const path = `/v1/credits/users/${aName(run, user)}/allocation?account_id=${organization.id}`;
  const request = { method: 'PUT', path, body };
  const member = findMember(organization, user.id);
  if (!member) return write(run, [organization], request, { status: 404, body: { error: { code: 'not_found' } } });

  const atOnce = member.allocation.monthly_limit === null;
  const allocation = { rollover_enabled: false, ...body };
  putMember(organization, user.id, { ...allocation, effective: atOnce ? 'now' : 'next_period' });
  const effective_from = instant(atOnce ? world.now : organization.period.end);
  const data = { user_id: user.externalId, ...allocation, effective_from };
  return write(run, [organization], request, { status: 200, body: { data } });
}
