import { type Account, type Hold, inPeriodAt, usedToday } from './account';
import { exact, ONE_CREDIT } from './cost';
import { type Credits, total } from './credits';
import { afterRepayment, sizeOf } from './debts';
import { effectiveAt, type EventOf, isEntry, type LedgerEvent, type Return } from './events';
import type { Shortfall } from './funding';
import { credit, debit, DEFAULT_PRIORITY, type Draw, endAt, type GrantTerms, pin, slice, unpin } from './grants';
import { laterPeriod, type Period, periodAt } from './period';
import { EVENT_SCHEMA } from './schema';
import { recordedTerms } from './terms';
import { type Day, dayOf, latest } from './time';
import { useBy } from './use';

/** The account after an event. A live write and a replay both come through here. */
export function evolve(before: Account | undefined, event: LedgerEvent): Account {
  const { schema, due_at } = event.data;
  if (!Number.isInteger(schema) || schema < 1 || schema > EVENT_SCHEMA) {
    throw new Error(`Event ${event.id} has schema ${schema}, which this release cannot read`);
  }
  if (event.type === 'account_opened') return opened(event);
  if (!before) throw new Error(`Event ${event.id} comes before its account was opened`);

  // What falls due at a period's last instant still belongs to it: `period_ended` follows.
  const account = apply(due_at ? before : inPeriodAt(before, event.recorded_at), event);
  const use = event.type === 'consume' || event.type === 'refund' ? useBy(event, account.period) : undefined;
  return {
    ...account,
    version: event.version,
    recorded_at: event.recorded_at,
    sequence: isEntry(event) ? account.sequence + 1 : account.sequence,
    balance: isEntry(event) ? account.balance + event.data.delta : account.balance,
    used_today: usedToday(before, event.recorded_at) + (use?.today ?? 0n),
    last_used_on: event.type === 'consume' ? lastUsedOn(before, event) : account.last_used_on,
    period: use ? { ...account.period, used: account.period.used + use.period } : account.period,
  };
}

function lastUsedOn({ last_used_on }: Account, { data }: EventOf<'consume'>): Day {
  const day = dayOf(data.occurred_at);
  return latest(day, last_used_on ?? day);
}

function opened({ account_id, version, recorded_at, data }: EventOf<'account_opened'>): Account {
  // The plan top-up that follows makes up the allotment.
  const plan_credits = (data.monthly_credits ?? 0) - (data.plan_credits_left ?? 0);
  return {
    id: account_id,
    kind: data.kind,
    period_anchor: data.period_anchor,
    terms: recordedTerms(data.terms),
    version,
    recorded_at,
    sequence: 0,
    balance: 0,
    held: 0,
    debt: 0,
    fraction: 0n,
    used_today: 0n,
    last_used_on: null,
    shortfalls: [],
    period: { ...periodAt(data.period_anchor, recorded_at), plan_credits },
    grants: [],
    holds: [],
  };
}

function apply(account: Account, event: Exclude<LedgerEvent, { type: 'account_opened' }>): Account {
  switch (event.type) {
    case 'topup':
      return toppedUp(account, event);
    case 'consume':
      return consumed(account, event);
    case 'refund': {
      const { delta, returns } = event.data;
      return withGrant(returned(account, returns), event, { category: 'refund', amount: delta - total(returns) });
    }
    case 'adjustment':
      return adjusted(account, event);
    case 'expiry':
      return { ...account, grants: debit(account.grants, event.data.draws) };
    case 'debt_repaid':
      return withShortfalls(spent(account, 0, event.data.draws), (shortfall) => afterRepayment(shortfall, event));
    case 'draws_undone':
      return drawsUndone(account, event);
    case 'grant_changed': {
      const { id, expires_at } = event.data.grant;
      return { ...account, grants: endAt(account.grants, (grant) => grant.id === id, expires_at) };
    }
    case 'period_ended':
      return periodEnded(account, event);
    case 'period_restarted':
      return periodRestarted(account, event);
    case 'hold_placed':
      return withHold(account, holdPlacedBy(event));
    case 'hold_released':
    case 'hold_expired':
      return withoutHold(account, event.data.hold.id);
    case 'terms_changed':
      return { ...account, terms: recordedTerms(event.data.terms) };
    case 'member_allocated':
    case 'member_removed':
    case 'balance_low':
    case 'balance_depleted':
      return account;
    default:
      throw new Error(`Event ${(event satisfies never as LedgerEvent).id} has a type which this release cannot read`);
  }
}

function toppedUp(account: Account, event: EventOf<'topup'>): Account {
  const { category, delta, priority, expires_at = null, paid = null } = event.data;
  const period: Period = {
    ...account.period,
    plan_credits: account.period.plan_credits + (category === 'plan' ? delta : 0),
    replenishments: account.period.replenishments + (category === 'replenish' ? 1 : 0),
  };
  return withGrant({ ...account, period }, event, { category, amount: delta, priority, expires_at, paid });
}

function consumed(account: Account, { data }: EventOf<'consume'>): Account {
  const after = spent(data.hold_id ? withoutHold(account, data.hold_id) : account, -data.delta, data.draws);
  return data.cost === undefined ? after : { ...after, fraction: (after.fraction + exact(data.cost)) % ONE_CREDIT };
}

function adjusted(account: Account, event: EventOf<'adjustment'>): Account {
  const { delta, draws, entry_id } = event.data;
  if (delta > 0) return withGrant(account, event, { category: 'adjustment', amount: delta });

  const after = spent(account, -delta, draws);
  if (entry_id === undefined) return after;
  const shortfall: Shortfall = {
    grant_id: entry_id,
    version: event.version,
    draws: draws.filter(({ grant_id }) => grant_id !== entry_id),
    owed: after.debt - account.debt,
    ahead: account.debt,
  };
  return sizeOf(shortfall) > 0 ? { ...after, shortfalls: [...after.shortfalls, shortfall] } : after;
}

function drawsUndone(account: Account, { data: { grant_id, reversal, returns } }: EventOf<'draws_undone'>): Account {
  const amount = total(returns);
  const moved = returned({ ...account, grants: debit(account.grants, [{ grant_id, amount }]) }, returns);
  return withShortfalls(moved, (shortfall) =>
    shortfall.version === reversal
      ? { ...shortfall, draws: slice(shortfall.draws, 0, total(shortfall.draws) - amount) }
      : shortfall,
  );
}

function periodEnded(account: Account, event: EventOf<'period_ended'>): Account {
  const { period, period_anchor } = account;
  if (!event.data.late) {
    return withPeriod(account, event, laterPeriod(period, period_anchor, effectiveAt(event), event.version));
  }
  const rollover_room = period.rollover_room - total(event.data.carried);
  return carriedOver({ ...account, period: { ...period, rollover_room } }, event);
}

function periodRestarted(account: Account, event: EventOf<'period_restarted'>): Account {
  const now = event.recorded_at;
  const { number, since } = account.period;
  const grants = endAt(account.grants, ({ category, version }) => category === 'plan' && version >= since, now);
  const period = { ...periodAt(now, now), number: number + 1, since: event.version };
  return withPeriod({ ...account, period_anchor: now, grants }, event, period);
}

type PeriodEnd = EventOf<'period_ended' | 'period_restarted'>;

function withPeriod(account: Account, event: PeriodEnd, period: Period): Account {
  const { room = 0 } = event.data;
  const rollover_since = room > 0 ? account.period.since : 0;
  return carriedOver({ ...account, period: { ...period, rollover_room: room, rollover_since } }, event);
}

function carriedOver(account: Account, event: PeriodEnd): Account {
  const { carried } = event.data;
  const drawn = { ...account, grants: debit(account.grants, carried) };
  return withGrant(drawn, event, { category: 'plan', amount: total(carried), expires_at: account.period.end });
}

/** The debt takes up the difference between what is spent and what the grants give. */
function spent(account: Account, amount: Credits, draws: readonly Draw[]): Account {
  return { ...account, grants: debit(account.grants, draws), debt: account.debt + (amount - total(draws)) };
}

function returned(account: Account, returns: readonly Return[]): Account {
  return { ...account, grants: returns.reduce((all, { grant, amount }) => credit(all, grant, amount), account.grants) };
}

function withShortfalls(account: Account, change: (shortfall: Shortfall) => Shortfall): Account {
  return { ...account, shortfalls: account.shortfalls.map(change).filter((shortfall) => sizeOf(shortfall) > 0) };
}

function withGrant(
  account: Account,
  event: LedgerEvent,
  given: Pick<GrantTerms, 'category' | 'amount'> & Partial<GrantTerms>,
): Account {
  const defaults = { priority: DEFAULT_PRIORITY, expires_at: null, created_at: effectiveAt(event), paid: null };
  const terms: GrantTerms = { id: event.id, version: event.version, ...defaults, ...given };
  return { ...account, grants: credit(account.grants, terms, terms.amount) };
}

export function holdPlacedBy({ id, version, recorded_at, data }: EventOf<'hold_placed'>): Hold {
  const { member_id, amount, pins, expires_at } = data;
  return { id, version, member_id, amount, pins, placed_by: data.actor, expires_at, created_at: recorded_at };
}

function withHold(account: Account, hold: Hold): Account {
  const place = account.holds.findLastIndex((other) => other.expires_at <= hold.expires_at) + 1;
  return {
    ...account,
    held: account.held + hold.amount,
    grants: pin(account.grants, hold.pins),
    holds: account.holds.toSpliced(place, 0, hold),
  };
}

function withoutHold(account: Account, id: string): Account {
  const index = account.holds.findIndex((hold) => hold.id === id);
  const hold = account.holds[index];
  if (!hold) throw new Error(`Hold ${id} is not open`);
  const holds = account.holds.slice();
  holds.splice(index, 1);
  return { ...account, held: account.held - hold.amount, grants: unpin(account.grants, hold.pins), holds };
}
