import type { Sql } from '@app/database';
import type { Instant } from '@app/domain';
import { type IdempotencyKey, readConsumptions, readEvents, readInvoiceTopups, type UsedKey } from '@app/journal';
import { type Owned, readGrantTerms, readHolds, readMembers } from '@app/projections';
import { isUuid } from '../ids';
import { readPlanVersions } from '../plans/versions';
import type { Desk, Plans } from './desk';
import type { Submission, Turn } from './submission';

type Desks = ReadonlyMap<string, Desk>;

class Wanted {
  readonly invoices: Owned<{ invoice: string; category: string }>[] = [];
  readonly consumptions: Owned<{ id: string }>[] = [];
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
}

/** Puts on each desk what its commands name: one query for each kind of thing wanted, however many commands there are. */
export async function lookUp(tx: Sql, turns: readonly Turn[], desks: Desks, plans: Plans, now: Instant): Promise<void> {
  const wanted = new Wanted();
  for (const { accountId, submissions } of turns) {
    const desk = desks.get(accountId);
    if (!desk) continue;
    if (desk.account?.terms.plan && desk.account.period.end <= now) wanted.plans.add(desk.account.terms.plan);
    for (const submission of submissions) want(wanted, accountId, desk, submission);
  }

  for (const event of await readInvoiceTopups(tx, wanted.invoices)) desks.get(event.account_id)?.noteInvoice(event);
  for (const hold of await readHolds(tx, wanted.holds))
    desks.get(hold.account_id)?.holdOwners.set(hold.id, hold.placed_by);

  // A refund also needs the member and the grants of the consumption it names.
  for (const consumption of await readConsumptions(tx, wanted.consumptions)) {
    const { account_id, id, data } = consumption.event;
    desks.get(account_id)?.consumptions.set(id, consumption);
    wanted.member(account_id, data.member_id);
    for (const { grant_id } of data.draws) wanted.byId(wanted.grants, account_id, grant_id);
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
    case 'topup': {
      const { stripe_invoice_id: invoice, category } = command;
      if (invoice !== undefined) wanted.invoices.push({ account_id, invoice, category });
      return;
    }
    case 'refund':
      return wanted.byId(wanted.consumptions, account_id, command.entry_id);
    case 'expiry':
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
      if (command.terms.plan) wanted.plans.add(command.terms.plan);
      return;
    case 'adjustment':
    case 'catch_up':
      return;
  }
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
