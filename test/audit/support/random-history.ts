// One account that uses everything at once, with small figures and round times so that the rules meet each other often.
import { DAY, decide, decideDue, decideOpening, DEFAULT_REPLENISHING, HOUR, isRefusal, plus } from '@app/domain';
import { v7 } from 'uuid';
import { createLightDice, type Dice } from '../../support/dice';
import { ADMIN } from './history';
import { InMemory } from './in-memory';
import { rechained, rehashed } from './journal';

const [PLANS, PRICES] = [
  ['free', 'pro'],
  ['small', 'smart', 'large'],
];
const RESTRICTIONS = [['small'], ['sm*'], ['large', 'smart'], ['*'], ['sm*', 'small']];
const MEMBER = '00000000-0000-4000-8000-0000000000aa';

function planOf({ pick, chance }: Dice) {
  return {
    monthly_credits: pick([0, 30, 60]),
    weekly_credits: pick([0, 0, 0, 15]),
    daily_credits: pick([0, 0, 5, 10]),
    rollover_limit: pick([0, 20, 45, 200]),
    only_for: chance(35) ? pick(RESTRICTIONS) : null,
  };
}

function priceOf({ int, pick, sometimes }: Dice) {
  const rate = () => ({ credits: int(0, 9), per: pick([70, 100]) });
  const cache = () => sometimes(50, { [pick(['cached_input_tokens', 'cache_write_tokens'])]: rate() });
  const tier = (above_input_tokens: number) => ({ above_input_tokens, rates: { input_tokens: rate(), ...cache() } });
  return {
    rates: {
      input_tokens: rate(),
      output_tokens: rate(),
      ...cache(),
      ...sometimes(30, { cache_write_1h_tokens: rate() }),
    },
    tiers: pick([null, [tier(100)], [tier(150), tier(50)]]),
    markup_percent: pick([null, '0', '12.5', '200']),
  };
}

function commandOf(dice: Dice, ledger: InMemory, now: string): any {
  const { int, pick, chance, sometimes, weighted } = dice;
  const ahead = (least = 1) => plus(now, pick([6 * HOUR, 12 * HOUR, DAY, 2 * DAY, 10 * DAY]) * least);
  const recent = (events: any[]) => pick(events.slice(-8))?.id ?? 'none';
  const hold_id = pick([...ledger.account!.holds.all()])?.id ?? 'none';
  const writes = { cache_write_tokens: 20, ...sometimes(50, { cache_write_1h_tokens: 5 }) };
  const counts = () => ({ input_tokens: pick([40, 100, 160]), cached_input_tokens: 10, ...sometimes(40, writes) });
  const charge = () =>
    pick([{ amount: int(1, 25) }, { cost: `${int(0, 3)}.${int(1, 9)}` }, { price: pick(PRICES), ...counts() }]);
  const work = () => ({ ...sometimes(50, { model: pick(PRICES) }), ...sometimes(15, { labels: { team: 'a' } }) });
  const spend = () => ({ ...charge(), ...work(), ...sometimes(10, { overdraw: true }) });
  const member = sometimes(30, { member_id: MEMBER });
  const soFar = () => pick([{ amount: int(0, 12) }, { cost: `${int(0, 9)}.5` }, counts()]);
  const terms = (changes: object, effective?: string) => ({ type: 'change_terms', terms: changes, effective });
  const allotments = ledger.ofType('topup').filter(({ data }) => data.category === 'plan');
  const topup = () => ({
    type: 'topup',
    amount: int(5, 40),
    category: pick(['purchased', 'promotional', 'subscription']),
    priority: pick([5, 10, 50, 50, 50]),
    ...sometimes(30, { starts_at: ahead(pick([1, 1, -1])), name: 'later' }),
    ...sometimes(50, { expires_at: ahead(2) }),
    ...sometimes(35, { only_for: pick(RESTRICTIONS) }),
  });
  const settings = [
    { alerts: { used_percents: pick([null, [50], [25, 80, 100]]), days_before_expiry: pick([null, 1, 2]) } },
    { discount_percent: pick([null, '0', '33.3333', '100']), overdraft_limit: pick([0, 20]) },
    { low_balance_threshold: pick([null, 30]), daily_limit: pick([null, null, 40]) },
    { auto_replenish: chance(50) ? { ...DEFAULT_REPLENISHING, threshold: 10, amount: 8, max_at_once: 2 } : null },
  ];
  if (ledger.account!.terms.status !== 'active' && chance(40)) return terms({ status: 'active' });
  return weighted<() => any>(
    [10, topup],
    [16, () => ({ type: 'consume', ...spend(), ...member })],
    [1, () => ({ type: 'consume', price: pick(PRICES), price_version: 1, ...counts() })],
    [
      10,
      () => ({
        type: 'hold',
        ...charge(),
        ...work(),
        ...member,
        expires_at: ahead(),
        ...sometimes(50, { so_far: soFar() }),
      }),
    ],
    [3, () => ({ type: 'change_hold', hold_id, ...sometimes(50, { amount: int(5, 30) }), expires_at: ahead() })],
    [2, () => ({ type: 'change_hold', hold_id, so_far: chance(80) ? soFar() : null })],
    [5, () => ({ type: 'capture', hold_id, ...sometimes(80, spend()) })],
    [1, () => ({ type: 'release', hold_id })],
    [
      6,
      () => ({ type: 'refund', entry_id: recent(ledger.ofType('consume')), ...sometimes(40, { amount: int(1, 5) }) }),
    ],
    [3, () => ({ type: 'adjustment', reason: 'back', entry_id: recent(ledger.ofType('topup')) })],
    [
      4,
      () => ({
        type: 'adjustment',
        reason: 'back',
        entry_id: recent(allotments),
        ...sometimes(70, { delta: -int(1, 15) }),
      }),
    ],
    [2, () => ({ type: 'adjustment', reason: 'fix', delta: pick([-7, 6]) })],
    [
      2,
      () => ({
        type: 'expiry',
        amount: int(1, 9),
        ...sometimes(60, { grant_id: recent(ledger.account!.grants.all()) }),
      }),
    ],
    [2, () => ({ type: 'change_grant', grant_id: recent(ledger.ofType('topup')), expires_at: ahead() })],
    [4, () => terms({ plan: pick([...PLANS, null]) }, pick(['now', 'now', 'next_period']))],
    [4, () => ({ type: 'restart_period', ...sometimes(40, { plan: pick([...PLANS, null]) }) })],
    [6, () => terms(pick(settings))],
    [1, () => terms({ status: pick(['frozen', 'closed', 'closed']) })],
    [2, () => ({ type: 'allocate', member_id: MEMBER, may_join: true, effective: 'now', monthly_limit: int(10, 60) })],
  )();
}

/** What the ledger's own rules write for random commands. The account's member is not in it, as in a file that was cut. */
export function randomHistory(seed: number, steps: number): { events: any[]; changes: any[] } {
  const dice = createLightDice(seed);
  const [ledger, changes] = [new InMemory(), [] as any[]];
  let now = '2001-01-01T00:00:00.000Z';
  const context = () => ledger.context(changes, { now, origin: { actor: ADMIN }, newId: () => v7() });
  const set = (name: string) => {
    const version = changes.filter(({ data }) => (data.code ?? data.name) === name).length + 1;
    const [type, terms] = PLANS.includes(name)
      ? ['plan_set', { code: name, ...planOf(dice) }]
      : ['price_set', { name, ...priceOf(dice) }];
    changes.push({ type, actor: ADMIN, recorded_at: now, data: { ...terms, version } });
  };

  [...PLANS, ...PRICES].forEach(set);
  const opening = { type: 'open_account', kind: 'organization', external_id: null, terms: { plan: 'free' } } as const;
  ledger.write(decideOpening(v7(), opening, context()).events);
  for (let step = 0; step < steps; step++) {
    now = plus(now, dice.weighted([12, 0], [3, 6 * HOUR], [3, 12 * HOUR], [1, 3 * DAY], [1, 20 * DAY]));
    if (dice.chance(5)) set(dice.pick([...PLANS, ...PLANS, ...PRICES]));
    for (let due; (due = decideDue(ledger.account!, context()));) ledger.write(due.events);
    const decision = decide(ledger.account!, commandOf(dice, ledger, now), context());
    if (!isRefusal(decision)) ledger.write(decision.events);
  }
  return { events: rehashed(ledger.events), changes: rechained(changes) };
}
