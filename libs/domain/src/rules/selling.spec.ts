import {
  adjust,
  allocate,
  at,
  capture,
  charge,
  consume,
  consumed,
  expire,
  expired,
  extend,
  from,
  given,
  hold,
  plan,
  refund,
  refunded,
  replenishing,
  reverse,
  terms,
  timeReaches,
  topUp,
} from '../testing';

const february = (amount: number, more?: object) =>
  topUp(amount, { as: 'february', starts_at: at('2026-02-01'), ...more });
const forMini = (amount: number) => topUp(amount, { as: 'mini', only_for: ['mini-*', 'nano'] });
const eventsOf = (story: ReturnType<typeof given>, type: string) =>
  story.followed().flatMap((event) => (event.type === type ? [event.data] : []));

describe('a scheduled grant', () => {
  it('counts in the balance, and cannot be spent, adjusted or expired in burn order until it starts', () => {
    const story = given(february(100)).leaves({ balance: 100, scheduled: 100 });
    story.when(consume(1)).thenRefused('insufficient_credits', { available: 0 });
    story.when(adjust(-1)).thenRefused('insufficient_credits');
    story.when(expire({ amount: 1 })).thenRefused('nothing_to_expire');
    story.when(timeReaches('2026-02-01'), consume(1)).then(consumed(1)).leaves({ scheduled: 0 });
  });

  it('can be reversed, and expired by name', () => {
    given(february(100), reverse('february', -30), expire({ grant_id: 'february' })).leaves({
      balance: 0,
      scheduled: 0,
    });
  });

  it('repays debt only once it starts', () => {
    given(consume(30, { overdraw: true }), february(100))
      .leaves({ debt: 30 })
      .when(timeReaches('2026-02-01'))
      .then()
      .leaves({ debt: 0, grants: [{ remaining: 70 }] });
  });

  it('starts before another ends at that instant, so the balance is not depleted', () => {
    const story = given(topUp(5, { expires_at: at('2026-02-01') }), february(100)).when(timeReaches('2026-02-01'));
    expect(story.followed().map(({ type }) => type)).toEqual(['grant_started', 'expiry']);
  });

  it('cannot end at its start or before', () => {
    given(february(1, { expires_at: at('2026-02-01') })).thenRefused('validation_failed');
    given(february(1), extend('february', '2026-02-01')).thenRefused('validation_failed');
  });

  it("repays a closed account's debt, as a restricted one does, and waits again if that is refunded", () => {
    given(consume(30, { overdraw: true, as: 'job' }), forMini(10), february(100))
      .when(terms({ status: 'closed' }))
      .then(expired(80))
      .when(terms({ status: 'active' }), refund('job'))
      .leaves({ scheduled: 20, restricted: 10 });
  });
});

describe('a restricted grant', () => {
  it('pays first for what it allows, and for nothing else', () => {
    const story = given(topUp(10, { as: 'any', expires_at: at('2026-01-05') }), forMini(100));
    story.when(consume(11, { model: 'Mini-1' })).thenRefused('insufficient_credits', { available: 10 });
    story.when(consume(11)).thenRefused('insufficient_credits', { available: 10 });
    story.when(consume(105, { model: 'mini-1' })).then(consumed(105, from({ mini: 100, any: 5 })));
  });

  it('can be spent whatever the debt, which it does not repay', () => {
    given(consume(500, { overdraw: true }), forMini(100), consume(100, { model: 'nano' })).leaves({ debt: 500 });
  });

  it('lets no other model leave fractions', () => {
    given(forMini(100), charge({ cost: '0.1', model: 'large' })).thenRefused('insufficient_credits', { required: 1 });
  });

  it.each([undefined, true])('replenishes for a fraction that no credit allows (overdraw: %s)', (overdraw) => {
    given(forMini(100), replenishing(50, 0), charge({ cost: '0.1', model: 'large', overdraw })).leaves({
      balance: 150,
    });
  });

  it('does not put off the replenishment that another model needs', () => {
    given(forMini(100), replenishing(50, 5), consume(1, { model: 'nano' }))
      .leaves({ balance: 99 })
      .when(consume(1))
      .leaves({ balance: 148 });
  });

  it('judges a capture as its hold was, and gives one that it does not allow only what was pinned', () => {
    const held = () => given(forMini(100), topUp(50, { as: 'any' }), hold(10, { model: 'nano' }));
    held()
      .when(capture(30))
      .then(consumed(30, from({ mini: 30 })));
    held()
      .when({ type: 'capture', hold_id: 'hold', amount: 30, model: 'large' })
      .then(consumed(30, from({ mini: 10, any: 20 })));
  });

  it("follows its plan, and repays debt once it has lost the plan's restriction", () => {
    given(plan('small', 100, 0, { only_for: ['nano'] }), plan('pro', 100), terms({ plan: 'small' }))
      .when(consume(30, { overdraw: true }), terms({ plan: null }))
      .leaves({ restricted: 100, debt: 30 })
      .when(terms({ plan: 'pro' }))
      .leaves({ restricted: 0, debt: 0, balance: 70 });
  });
});

describe('alerts', () => {
  const alerts = (used_percents: number[] | null, days_before_expiry: number | null = null) =>
    terms({ alerts: { used_percents, days_before_expiry } });

  it('tell once of the highest percent of a grant that a consumption passes', () => {
    const story = given(alerts([50, 80]), topUp(100, { as: 'pack', name: 'Pack' }), consume(49)).when(
      consume(31),
      consume(1),
    );
    expect(eventsOf(story, 'grant_used')).toMatchObject([
      { grant_id: 'pack', name: 'Pack', percent: 80, remaining: 20 },
    ]);
  });

  it("watch a plan's top-up, but not what rolled over", () => {
    const story = given(plan('pro', 100, 100), terms({ plan: 'pro' }), alerts([100]), timeReaches('2026-02-02'));
    expect(eventsOf(story.when(consume(100)), 'grant_used')).toEqual([]);
    expect(eventsOf(story.when(consume(100)), 'grant_used')).toMatchObject([{ category: 'plan' }]);
  });

  it("tell of a member's use", () => {
    const story = given(alerts([50]), adjust(500), allocate('ann', { monthly_limit: 100 }));
    story.when(consume(50, { member_id: 'ann' }), consume(1, { member_id: 'ann' }));
    expect(eventsOf(story, 'member_used')).toMatchObject([{ member_id: 'ann', percent: 50, limit: 100, used: 50 }]);
  });

  it('warn once of each end that was far enough off, and again if it is moved', () => {
    const ending = (as: string, day: string) => topUp(10, { as, expires_at: at(day) });
    const story = given(
      alerts(null, 3),
      ending('soon', '2026-01-04'),
      ending('a', '2026-01-10'),
      ending('b', '2026-01-10'),
    );
    story.when(timeReaches('2026-01-08'), extend('b', '2026-01-20'), timeReaches('2026-02-01'));
    expect(eventsOf(story, 'grant_expiring')).toMatchObject([
      { grant_id: 'a', due_at: at('2026-01-07') },
      { grant_id: 'b', due_at: at('2026-01-07') },
      { grant_id: 'b', due_at: at('2026-01-17') },
    ]);
  });

  it('change nothing of a refund', () => {
    given(alerts([50]), topUp(100), consume(60, { as: 'job' }))
      .when(refund('job'))
      .then(refunded(60));
  });
});
