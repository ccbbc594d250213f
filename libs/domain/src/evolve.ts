import { type Account, type Hold, inPeriodAt } from './account';
import { type Credits, total } from './credits';
import { effectiveAt, EVENT_SCHEMA, type EventOf, isEntry, type LedgerEvent } from './events';
import { credit, debit, DEFAULT_PRIORITY, type Draw, type GrantTerms, pin, unpin } from './grants';
import { type Period, periodAt } from './period';

/** The account after an event. A live write and a replay both come through here. */
export function evolve(before: Account | undefined, event: LedgerEvent): Account {
  if (event.data.schema !== EVENT_SCHEMA) {
    throw new Error(`Event ${event.id} has schema ${event.data.schema}, which this release cannot read`);
  }
  if (event.type === 'account_opened') return opened(event);
  if (!before) throw new Error(`Event ${event.id} comes before its account was opened`);

  // What falls due at a period's last instant still belongs to it: `period_ended` follows.
  const account = apply(event.data.due_at ? before : inPeriodAt(before, event.recorded_at), event);
  return {
    ...account,
    version: event.version,
    recorded_at: event.recorded_at,
    sequence: isEntry(event) ? account.sequence + 1 : account.sequence,
    balance: isEntry(event) ? account.balance + event.data.delta : account.balance,
  };
}

function opened({ account_id, version, recorded_at, data }: EventOf<'account_opened'>): Account {
  return {
    id: account_id,
    kind: data.kind,
    period_anchor: data.period_anchor,
    terms: data.terms,
    version,
    recorded_at,
    sequence: 0,
    balance: 0,
    held: 0,
    debt: 0,
    period: periodAt(data.period_anchor, recorded_at),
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
    case 'refund':
      return refunded(account, event);
    case 'adjustment':
      return event.data.delta > 0
        ? withGrant(account, event, { category: 'adjustment', amount: event.data.delta })
        : spent(account, -event.data.delta, event.data.draws);
    case 'expiry':
      return { ...account, grants: debit(account.grants, event.data.draws) };
    case 'debt_repaid':
      return spent(account, 0, event.data.draws);
    case 'period_ended':
      return periodEnded(account, event);
    case 'hold_placed':
      return withHold(account, holdPlacedBy(event));
    case 'hold_released':
    case 'hold_expired':
      return withoutHold(account, event.data.hold.id);
    case 'terms_changed':
      return { ...account, terms: event.data.terms };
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
  const { category, delta, priority, expires_at = null } = event.data;
  const period: Period = {
    ...account.period,
    plan_credits: account.period.plan_credits + (category === 'plan' ? delta : 0),
    replenishments: account.period.replenishments + (category === 'replenish' ? 1 : 0),
  };
  return withGrant({ ...account, period }, event, { category, amount: delta, priority, expires_at });
}

function consumed(account: Account, { data }: EventOf<'consume'>): Account {
  const unheld = data.hold_id ? withoutHold(account, data.hold_id) : account;
  return used(spent(unheld, -data.delta, data.draws), -data.delta);
}

function refunded(account: Account, event: EventOf<'refund'>): Account {
  const { delta, returns, consumed_at } = event.data;
  const grants = returns.reduce((all, { grant, amount }) => credit(all, grant, amount), account.grants);
  const restored = withGrant({ ...account, grants }, event, { category: 'refund', amount: delta - total(returns) });
  return consumed_at && consumed_at >= account.period.start ? used(restored, -delta) : restored;
}

function periodEnded(account: Account, event: EventOf<'period_ended'>): Account {
  const { carried } = event.data;
  const period = periodAt(account.period_anchor, effectiveAt(event));
  const next = { ...account, period, grants: debit(account.grants, carried) };
  return withGrant(next, event, { category: 'plan', amount: total(carried), expires_at: period.end });
}

/** The debt takes up the difference between what is spent and what the grants give. */
function spent(account: Account, amount: Credits, draws: readonly Draw[]): Account {
  return { ...account, grants: debit(account.grants, draws), debt: account.debt + (amount - total(draws)) };
}

function used(account: Account, amount: Credits): Account {
  return { ...account, period: { ...account.period, used: account.period.used + BigInt(amount) } };
}

function withGrant(
  account: Account,
  event: LedgerEvent,
  given: Pick<GrantTerms, 'category' | 'amount'> & Partial<GrantTerms>,
): Account {
  const defaults = { priority: DEFAULT_PRIORITY, expires_at: null, created_at: effectiveAt(event) };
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
