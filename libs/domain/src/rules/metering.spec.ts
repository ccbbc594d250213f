import {
  allocate,
  at,
  charge,
  consumed,
  given,
  type Happening,
  hold,
  price,
  release,
  replenishing,
  terms,
  timeReaches,
  topUp,
} from '../testing';

const per = (credits: number) => ({ credits, per: 1 });
const change = (more: object): Happening => ({ type: 'change_hold', hold_id: 'hold', ...more });
const costOf = (usage: object, ...before: Happening[]) =>
  given(topUp(1e9), ...before, charge({ price: 'chat', ...usage })).events.at(-1)!.data;

describe('a price', () => {
  const counts = { input_tokens: 1111, cached_input_tokens: 1, cache_write_tokens: 110, cache_write_1h_tokens: 100 };

  it('charges each token once, at the rate of its narrowest count, or else of the count around it', () => {
    const rates = { input_tokens: per(1), cache_write_tokens: per(2) };
    expect(costOf(counts, price('chat', rates))).toMatchObject({ cost: '1221', schema: 3 });
    expect(costOf(counts, price('chat', { ...rates, cache_write_1h_tokens: per(3) }))).toMatchObject({ cost: '1321' });
  });

  it('refuses parts that exceed their whole', () => {
    const story = given(price('chat', { input_tokens: per(1) }));
    story.when(charge({ price: 'chat', ...counts, input_tokens: 110 })).thenRefused('validation_failed');
    story.when(charge({ price: 'chat', ...counts, cache_write_tokens: 99 })).thenRefused('validation_failed');
  });

  it("prices a whole call by its highest tier, which takes the price's own rate before any falls back", () => {
    const tier = (above_input_tokens: number, rate: number) => ({
      above_input_tokens,
      rates: { input_tokens: per(rate) },
    });
    const chat = price(
      'chat',
      { input_tokens: per(10), cached_input_tokens: per(1) },
      { tiers: [tier(10, 20), tier(5, 15)] },
    );
    expect(costOf({ input_tokens: 5 }, chat)).toMatchObject({ cost: '50', schema: 2 });
    expect(costOf({ input_tokens: 11, cached_input_tokens: 1 }, chat)).toMatchObject({ cost: '201', tier: 10 });
  });

  it('marks up, discounts, and only then rounds', () => {
    const chat = price('chat', { calls: { credits: 1, per: 3 } }, { markup_percent: '50' });
    expect(costOf({}, chat, terms({ discount_percent: '12.5' }))).toMatchObject({
      cost: '0.4375',
      base_cost: '0.333333333334',
    });
  });

  it('may be asked for in an earlier version', () => {
    const versions = [price('chat', { calls: per(1) }), price('chat', { calls: per(2) })];
    expect(costOf({ price_version: 1 }, ...versions)).toMatchObject({ cost: '1', version_fixed: true });
    given(...versions, charge({ price: 'chat', price_version: 3 })).thenRefused('not_found');
  });
});

describe('a hold', () => {
  const priced = () => given(price('chat', { output_tokens: per(1) }), topUp(100));
  const most = { amount: undefined, price: 'chat', output_tokens: 50 };

  it('hands its capture what that does not give, but no count and no price', () => {
    priced()
      .when(hold(0, { ...most, model: 'a', agent_id: 'x', labels: { feature: 'chat' } }))
      .when({ type: 'capture', hold_id: 'hold', amount: 5, model: 'b' })
      .then(consumed(5, { model: 'b', agent_id: 'x', labels: { feature: 'chat' } }));
  });

  it('is captured when it lapses, at the price that its so_far was given', () => {
    priced()
      .when(hold(0, most), change({ so_far: { output_tokens: 20 } }), price('chat', { output_tokens: per(9) }))
      .when(replenishing(500, 90), timeReaches('2026-01-05'))
      .then(consumed(20, { actor: 'system', estimated: true, price_version: 1, occurred_at: at('2026-01-01T01:00') }))
      .leaves({ held: 0, used_today: 0n, period: { used: 20n } });
  });

  it('counts in the period in which it lapsed, though nobody looked', () => {
    const lapsing = (day: string) =>
      given(topUp(9), timeReaches('2026-01-20'), hold(9, { so_far: { amount: 4 }, expires_at: at(day) }));
    lapsing('2026-02-01')
      .when(timeReaches('2026-02-05'), topUp(1))
      .leaves({ period: { used: 0n } });
    lapsing('2026-02-02')
      .when(timeReaches('2026-02-05'), topUp(1))
      .leaves({ period: { used: 4n } });
  });

  it('charges no more than it holds, nothing if it is released, and its so_far if the account closes', () => {
    const billing = () => priced().when(allocate('ann'), hold(10, { member_id: 'ann', so_far: { cost: '10.5' } }));
    billing().when(release()).then();
    billing()
      .when(terms({ status: 'closed' }))
      .then(consumed(10, { member_id: 'ann', estimated: true }), { type: 'expiry' });
  });

  it('may grow as far as a new hold could, and last up to 30 days from its creation', () => {
    const story = priced()
      .when(hold(10), change({ amount: 60 }))
      .leaves({ held: 60, holds: [{ pins: [{ amount: 60 }] }] });
    story.when(change({ amount: 59 })).thenRefused('validation_failed');
    story.when(change({ amount: 101 })).thenRefused('insufficient_credits', { available: 40, required: 41 });
    story.when(change({ so_far: { output_tokens: 1 } })).thenRefused('validation_failed');
    story.when(change({ expires_at: at('2026-01-31') }), timeReaches('2026-01-30'));
    story.when(change({ expires_at: at('2026-02-01') })).thenRefused('validation_failed');
  });
});
