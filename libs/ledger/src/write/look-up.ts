import type { Sql } from '@app/database';
import type { Account, Instant } from '@app/domain';
import {
  type IdempotencyKey,
  PAYMENT_FIELDS,
  readConsumptions,
  readEvents,
  readPaidTopups,
  readPurchases,
  type UsedKey,
} from '@app/journal';
import { type Owned, readGrantTerms, readHolds, readMembers } from '@app/projections';
import { isUuid } from '../ids';
import { readPlanVersions } from '../plans/versions';
import type { Catalogue, Desk } from './desk';
import type { Submission, Turn } from './submission';

type Desks = ReadonlyMap<string, Desk>;
type Payment = Owned<{ field: (typeof PAYMENT_FIELDS)[number]; reference: string; category: string }>;

class Wanted {
  readonly payments: Payment[] = [];
  readonly consumptions: Owned<{ id: string }>[] = [];
  readonly purchases: Owned<{ id: string }>[] = [];
  readonly grants: Owned<{ id: string }>[] = [];
  readonly holds: Owned<{ id: string }>[] = [];
  readonly members: Owned<{ member_id: string }>[] = [];
  readonly plans = new Set<string>();

  /** What is not shaped like a UUID names nothing, and the rules refuse it as unknown. */
  byId(list: Owned<{ id: string }>[], account_id: string, id: string | undefined): void {
    if (id !== undefined && isUuid(id)) list.push({ account_id, id });
  }

  member(account_id: string, member_id: string | null | undefined): void {
    if (member_id && isUuid(member_id)) this.members.push({ account_id, member_id });
  }

  plan(code: string | null | undefined): void {
    if (code) this.plans.add(code);
  }

  /** Whichever plan the account's next period may have. */
  nextPlan(account: Account | undefined): void {
    this.plan(account?.terms.plan);
    this.plan(account?.terms.pending_plan?.plan);
  }

  /** The grants that credits go back to, should any reach a reversed grant that owes. */
  creditors({ id, shortfalls }: Account): void {
    for (const { draws } of shortfalls) for (const { grant_id } of draws) this.byId(this.grants, id, grant_id);
  }
}

/** Puts on each desk what its commands name: one query for each kind of thing wanted, however many commands there are. */
export async function lookUp(
  tx: Sql,
  turns: readonly Turn[],
  desks: Desks,
  { plans }: Catalogue,
  now: Instant,
): Promise<void> {
  const wanted = new Wanted();
  for (const { accountId, submissions } of turns) {
    const desk = desks.get(accountId);
    if (!desk) continue;
    const { account } = desk;
    if (account && account.period.end <= now) wanted.nextPlan(account);
    if (account && account.holds.length > 0) wanted.creditors(account);
    for (const submission of submissions) want(wanted, accountId, desk, submission);
  }

  for (const field of PAYMENT_FIELDS) {
    const payments = wanted.payments.filter((payment) => payment.field === field);
    for (const event of await readPaidTopups(tx, field, payments)) desks.get(event.account_id)?.notePayment(event);
  }
  for (const purchase of await readPurchases(tx, wanted.purchases)) {
    desks.get(purchase.event.account_id)?.purchases.set(purchase.event.id, purchase);
  }
  for (const hold of await readHolds(tx, wanted.holds))
    desks.get(hold.account_id)?.holdOwners.set(hold.id, hold.placed_by);

  // A refund also needs the member and the grants of the consumption it names.
  for (const consumption of await readConsumptions(tx, wanted.consumptions)) {
    const { account_id, id, data } = consumption.event;
    desks.get(account_id)?.consumptions.set(id, consumption);
    wanted.member(account_id, data.member_id);
    for (const { grant_id } of consumption.funding.draws) wanted.byId(wanted.grants, account_id, grant_id);
  }
  for (const { account_id, ...grant } of await readGrantTerms(tx, wanted.grants)) {
    desks.get(account_id)?.grants.set(grant.id, grant);
  }
  for (const { account_id, ...member } of await readMembers(tx, wanted.members)) {
    desks.get(account_id)?.members.set(member.member_id, member);
  }
  for (const [code, versions] of await readPlanVersions(tx, [...wanted.plans])) plans.set(code, versions);
}

function want(wanted: Wanted, account_id: string, desk: Desk, { command }: Submission): void {
  switch (command.type) {
    case 'consume':
    case 'hold':
    case 'allocate':
    case 'remove_member':
      return wanted.member(account_id, command.member_id);
    case 'topup':
      for (const field of PAYMENT_FIELDS) {
        const { [field]: reference, category } = command;
        if (reference !== undefined) wanted.payments.push({ account_id, field, reference, category });
      }
      return;
    case 'refund':
      if (desk.account) wanted.creditors(desk.account);
      return wanted.byId(wanted.consumptions, account_id, command.entry_id);
    case 'adjustment':
      return wanted.byId(wanted.purchases, account_id, command.entry_id);
    case 'expiry':
    case 'change_grant':
      return wanted.byId(wanted.grants, account_id, command.grant_id);
    case 'capture':
    case 'release': {
      const open = desk.account?.holds.find(({ id }) => id === command.hold_id);
      if (!open) return wanted.byId(wanted.holds, account_id, command.hold_id);
      desk.holdOwners.set(open.id, open.placed_by);
      return wanted.member(account_id, open.member_id);
    }
    case 'open_account':
    case 'change_terms':
      return wanted.plan(command.terms.plan);
    case 'restart_period':
      wanted.nextPlan(desk.account);
      return wanted.plan(command.plan);
    case 'catch_up':
      return;
  }
}

export function pricesOf(turns: readonly Turn[]): string[] {
  const names = new Set<string>();
  for (const { submissions } of turns) {
    for (const { command } of submissions) if ('price' in command && command.price) names.add(command.price);
  }
  return [...names];
}

export function keysOf(turns: readonly Turn[]): IdempotencyKey[] {
  const keys: IdempotencyKey[] = [];
  for (const { accountId, submissions } of turns) {
    for (const { origin } of submissions) {
      const { idempotency_key, idempotency_space } = origin;
      if (idempotency_key === undefined || idempotency_space === undefined) continue;
      keys.push({ account_id: accountId, idempotency_key, idempotency_space });
    }
  }
  return keys;
}

/** Puts on each desk the events that answered its keys before. */
export async function lookUpAnswers(tx: Sql, used: readonly UsedKey[], desks: Desks): Promise<void> {
  const events = new Map((await readEvents(tx, used)).map((event) => [`${event.account_id} ${event.version}`, event]));
  for (const key of used) {
    const event = events.get(`${key.account_id} ${key.version}`);
    if (!event) throw new Error(`The event that answered an idempotency key of account ${key.account_id} is missing`);
    desks.get(key.account_id)?.noteAnswer(key, event);
  }
}
