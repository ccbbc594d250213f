// Finds out whether commands could have made an account's history: it reads the commands off the events, gives them to
// the ledger's own rules, and compares what those write. `verify` shares no code with that.
import { COMMAND_FIELDS, COUNT_FIELDS, decide, decideDue, decideOpening, isRefusal } from '@app/domain';
import { canonical } from '@app/journal';
import { InMemory } from './in-memory';

/** Whether the API would take this command's body. */
export type Admits = (command: any) => boolean;

const pick = (from: any, names: string[]) =>
  Object.fromEntries(names.filter((name) => from[name] !== undefined).map((name) => [name, from[name]]));

/** The commands that could be behind the events from here on. A replenishment or a change of plan may come first. */
function commandsFor(events: any[]): { command: any; event: any }[] {
  const event = events.find(({ data }) => data.actor !== 'system');
  if (!event) return [];
  const next = events[1];
  const restarts = event.type === 'terms_changed' && next?.type === 'period_restarted';
  return [...(restarts ? [next] : []), event].flatMap((event) =>
    variantsOf(commandOf(event)).map((command) => ({ event, command })),
  );
}

/** An event does not say whether a capture named its hold's model again, nor all of how a `so_far` was given. */
function variantsOf(command: any): any[] {
  const { model, ...withoutModel } = command;
  const { so_far, ...withoutSoFar } = command;
  const variants = [command];
  if (command.type === 'capture') variants.push(withoutModel);
  if (command.type === 'change_hold') variants.push(withoutSoFar);
  if (so_far?.quantities?.dropped) variants.push({ ...command, so_far: { ...so_far, quantities: undefined } });
  return variants;
}

/** As it was given. Counts that have an amount were cut to the hold's, which also dropped any quantities. */
function soFarOf(so_far: any): any {
  if (!so_far) return undefined;
  const counts = pick(so_far, [...Object.keys(COUNT_FIELDS), 'quantities']);
  if (so_far.price) return counts;
  if (Object.keys(counts).length === 0) return pick(so_far, ['amount', 'cost']);
  return { ...counts, quantities: { dropped: so_far.amount + 1 } };
}

/** Gives a price a rate for those quantities, which is high enough to outweigh a discount. */
function withDroppedRate({ data, ...change }: any): any {
  const rates = data.rates && { ...data.rates, dropped: { credits: 1000, per: 1 } };
  return { ...change, data: { ...data, rates } };
}

function commandOf({ type, data }: any): any {
  const body = (type: keyof typeof COMMAND_FIELDS) => ({ type, ...pick(data, Object.keys(COMMAND_FIELDS[type])) });
  const charge = (amount: number) =>
    data.price ? { cost: undefined, amount: undefined } : { amount: data.cost ? undefined : amount };
  const { pending_plan, ...terms } = { alerts: null, discount_percent: null, ...data.terms };
  switch (type) {
    case 'topup':
    case 'refund':
      return { ...body(type), amount: data.delta };
    case 'adjustment':
      return body(type);
    case 'expiry':
      return { ...body(type), amount: -data.delta };
    case 'consume': {
      const amount = charge(data.settled_amount ?? 0 - data.delta);
      const price_version = data.version_fixed && data.price_version;
      if (data.hold_id) return { ...body('capture'), ...amount, price_version, hold_id: data.hold_id };
      return { ...body('consume'), ...amount, price_version, member_id: data.member_id };
    }
    case 'hold_placed':
      return {
        ...body('hold'),
        ...charge(data.amount),
        member_id: data.member_id ?? undefined,
        so_far: soFarOf(data.so_far),
      };
    case 'hold_changed': {
      const { id, amount, expires_at, so_far } = data.hold;
      return { type: 'change_hold', hold_id: id, amount, expires_at, so_far: soFarOf(so_far) ?? null };
    }
    case 'hold_released':
      return { type: 'release', hold_id: data.hold.id };
    case 'account_opened':
      return {
        type: 'open_account',
        terms,
        ...pick(data, ['kind', 'external_id', 'period_anchor', 'plan_credits_left']),
      };
    case 'terms_changed':
      if (pending_plan)
        return { type: 'change_terms', terms: { ...terms, plan: pending_plan.plan }, effective: 'next_period' };
      return { type: 'change_terms', terms };
    case 'period_restarted':
      return { type: 'restart_period', plan: data.plan };
    case 'grant_changed':
      return { type: 'change_grant', grant_id: data.grant.id, expires_at: data.grant.expires_at };
    case 'member_allocated': {
      const allocation = pick(data.pending ?? data.allocation, ['monthly_limit', 'rollover_enabled']);
      const effective = data.pending ? 'next_period' : 'now';
      return {
        type: 'allocate',
        may_join: true,
        effective,
        ...allocation,
        ...pick(data, ['member_id', 'daily_limit']),
      };
    }
    case 'member_removed':
      return { type: 'remove_member', member_id: data.member_id };
    default:
      return { type: 'catch_up' };
  }
}

/** Each state that the change log may have had at an instant. A sandbox's clock gives many things the same time. */
function logsAt(changes: any[], now: string, prepared: number): any[][] {
  const terms = changes.filter(({ type }) => type === 'plan_set' || type === 'price_set');
  const before = terms.filter((one) => one.number <= prepared || one.recorded_at < now);
  const by = terms.filter((one) => one.number <= prepared || one.recorded_at <= now);
  return Array.from({ length: by.length - before.length + 1 }, (_, more) => terms.slice(0, before.length + more));
}

/** The first `prepared` changes were made in a sandbox with no account yet, whose clock was then set back. */
export function commandsCouldMake(history: any[], changes: any[], admits: Admits, prepared = 0): boolean {
  const ledger = new InMemory();

  function context(log: any[], { data }: any) {
    let ids = ledger.events.length;
    return ledger.context(log.map(withDroppedRate), {
      now: history[ids].recorded_at,
      origin: pick(data, ['actor', 'idempotency_key', 'idempotency_space', 'fingerprint']) as any,
      newId: () => history[ids++]?.id ?? 'one too many',
    });
  }

  /** What is due comes first. */
  function* outcomes(log: any[], rest: any[]): Generator<readonly any[]> {
    const { account } = ledger;
    const due = account && decideDue(account, context(log, rest[0]));
    if (due) return yield due.events;
    for (const { command, event } of commandsFor(rest)) {
      if (!admits(command)) continue;
      const plan = command.terms?.plan ?? command.plan;
      if (plan && !log.some(({ data }) => data.code === plan)) continue;
      const decision = account
        ? decide(account, command, context(log, event))
        : decideOpening(event.account_id, command, context(log, event));
      if (!isRefusal(decision)) yield decision.events;
    }
  }

  function nextEvents(rest: any[]): readonly any[] | undefined {
    const isNext = (event: any, at: number) => {
      const { position, hash, previous_hash, ...found } = rest[at] ?? {};
      return canonical(found) === canonical(event);
    };
    const now = rest[0].recorded_at;
    if (now < (ledger.account?.recorded_at ?? '')) return undefined;
    // With an earlier version of a plan, a command may write only the first of its events.
    return logsAt(changes, now, prepared)
      .flatMap((log) => [...outcomes(log, rest)])
      .filter((events) => events.length > 0 && events.every(isNext))
      .sort((a, b) => b.length - a.length)[0];
  }

  while (ledger.events.length < history.length) {
    const events = nextEvents(history.slice(ledger.events.length));
    if (!events) return false;
    ledger.write(events);
  }
  return true;
}
