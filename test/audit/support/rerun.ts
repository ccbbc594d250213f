// Finds out whether commands could have made an account's history: it reads the commands off the events, gives them to
// the ledger's own rules, and compares what those write. `verify` shares no code with that.
import {
  type Account,
  catchUp,
  COMMAND_FIELDS,
  consumptionAfter,
  type Context,
  decide,
  decideOpening,
  evolveMember,
  fundingOf,
  isRefusal,
  memberChangedBy,
  purchaseAfter,
  type Step,
} from '@app/domain';
import { canonical } from '@app/journal';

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
  return [...(restarts ? [next] : []), event].map((event) => ({ event, command: commandOf(event) }));
}

function commandOf({ type, data }: any): any {
  const body = (type: keyof typeof COMMAND_FIELDS) => ({ type, ...pick(data, Object.keys(COMMAND_FIELDS[type])) });
  const charge = (amount: number) =>
    data.price ? { cost: undefined, amount: undefined } : { amount: data.cost ? undefined : amount };
  const { pending_plan, ...terms } = data.terms ?? {};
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
      if (data.hold_id) return { ...body('capture'), ...amount, hold_id: data.hold_id };
      return { ...body('consume'), ...amount, member_id: data.member_id };
    }
    case 'hold_placed':
      return { ...body('hold'), ...charge(data.amount), member_id: data.member_id ?? undefined };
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
  let account: Account | undefined;
  let done = 0;
  const [members, grants] = [new Map(), new Map()];
  const find = (type: string, id: string) =>
    history.slice(0, done).find((event) => event.type === type && event.id === id);
  const since = (event: any) => history.slice(event.version, done);

  function context(log: any[], { data }: any): Context {
    let ids = done;
    const logged = (type: string, name: string) =>
      log.filter((one) => one.type === type && (one.data.code ?? one.data.name) === name);
    return {
      now: history[done].recorded_at,
      origin: pick(data, ['actor', 'idempotency_key', 'idempotency_space', 'fingerprint']) as any,
      newId: () => history[ids++]?.id ?? 'one too many',
      facts: {
        plan: (code) => logged('plan_set', code).map(({ data, recorded_at }) => ({ ...data, changed_at: recorded_at })),
        price: (name) => logged('price_set', name).at(-1)?.data,
        member: (id) => members.get(id),
        grant: (id) => grants.get(id),
        holdPlacedBy: (id) => find('hold_placed', id)?.data.actor,
        consumption(id) {
          const event = find('consume', id);
          return event && since(event).reduce(consumptionAfter, { event, refunded: 0, funding: fundingOf(event) });
        },
        purchase(id) {
          const event = find('topup', id);
          return event && since(event).reduce(purchaseAfter, { event, expired: 0, reversed: 0 });
        },
      },
    };
  }

  /** What is due comes first. */
  function* outcomes(log: any[]): Generator<readonly Step[]> {
    const [due] = account ? catchUp(account, context(log, history[done])) : [];
    if (due) return yield due;
    for (const { command, event } of commandsFor(history.slice(done))) {
      if (!admits(command)) continue;
      const plan = command.terms?.plan ?? command.plan;
      if (plan && !log.some(({ data }) => data.code === plan)) continue;
      const decision = account
        ? decide(account, command, context(log, event))
        : decideOpening(event.account_id, command, context(log, event));
      if (!isRefusal(decision)) yield decision.steps;
    }
  }

  const isNext = ({ event }: Step, at: number) => {
    const { position, hash, previous_hash, ...found } = history[done + at] ?? {};
    return canonical(found) === canonical(event);
  };
  function nextSteps(): readonly Step[] | undefined {
    const now = history[done].recorded_at;
    if (account && now < account.recorded_at) return undefined;
    for (const log of logsAt(changes, now, prepared)) {
      for (const steps of outcomes(log)) if (steps.length > 0 && steps.every(isNext)) return steps;
    }
  }

  while (done < history.length) {
    const steps = nextSteps();
    if (!steps) return false;
    for (const { event, account: after } of steps) {
      for (const { remaining, held, ...terms } of after.grants) grants.set(terms.id, terms);
      if (event.type === 'grant_changed') grants.set(event.data.grant.id, event.data.grant);
      const member = memberChangedBy(event);
      if (member) members.set(member, evolveMember(members.get(member), event, after.period));
      account = after;
      done += 1;
    }
  }
  return true;
}
