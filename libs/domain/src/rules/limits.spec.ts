import {
  allocate,
  at,
  capture,
  charge,
  consume,
  consumed,
  given,
  hold,
  opened,
  refund,
  release,
  remove,
  restart,
  terms,
  timeReaches,
  topUp,
} from '../testing';

const member = { member_id: 'user-1' };
const pool = (caps: object) => given(opened({ kind: 'organization' }), topUp(1000), allocate('user-1', caps));

describe.each([
  { whose: 'an account', capped: () => pool({}).when(terms({ daily_limit: 100 })) },
  { whose: 'a member', capped: () => pool({ daily_limit: 100 }) },
])('the daily limit of $whose', ({ capped }) => {
  it("caps the day's use and open holds, and says when it resets", () => {
    capped()
      .when(timeReaches('2026-01-05T23:59:59.999'), consume(60, member), hold(30, member), consume(11, member))
      .thenRefused('daily_limit_reached', { available: 10, required: 11, resets_at: at('2026-01-06') })
      .when(hold(11, member))
      .thenRefused('daily_limit_reached')
      .when(release(), consume(40, member))
      .then(consumed(40));
  });

  it('starts again at midnight, but for the holds still open', () => {
    capped()
      .when(timeReaches('2026-01-05T23:30'), consume(70, member), hold(30, member), timeReaches('2026-01-06'))
      .when(consume(71, member))
      .thenRefused('daily_limit_reached', { available: 70 });
  });

  it("gets back the refunds of today's consumptions only", () => {
    capped()
      .when(consume(100, { ...member, as: 'old' }), timeReaches('2026-01-02'), consume(100, { ...member, as: 'new' }))
      .when(refund('old'), refund('new', 25), consume(26, member))
      .thenRefused('daily_limit_reached', { available: 25 });
  });

  it('goes by when a consumption is recorded, and a new period does not reset it', () => {
    capped()
      .when(consume(100, { ...member, occurred_at: at('2025-06-01') }), restart(), consume(1, member))
      .thenRefused('daily_limit_reached');
  });

  it('holds back only the part of a capture above its hold, and never a free call', () => {
    capped()
      .when(hold(80, member), consume(50, { ...member, overdraw: true }), capture(81))
      .thenRefused('daily_limit_reached', { available: 0, required: 1 })
      .when(capture(80), consume(0, member))
      .then(consumed(80), consumed(0));
  });
});

describe("a member's daily limit", () => {
  it('applies at once, also in a change for the next period, and null lifts it', () => {
    pool({ monthly_limit: 500 })
      .when(allocate('user-1', { daily_limit: 5, effective: 'next_period' }), allocate('user-1'), consume(6, member))
      .thenRefused('daily_limit_reached')
      .when(allocate('user-1', { daily_limit: null }), consume(6, member))
      .then(consumed(6));
  });

  it('is not reset by leaving and joining again', () => {
    pool({ daily_limit: 100 })
      .when(consume(90, member), remove('user-1'), allocate('user-1', { daily_limit: 100 }), consume(11, member))
      .thenRefused('daily_limit_reached', { available: 10 });
  });

  it('does not count what colleagues use', () => {
    pool({ daily_limit: 100 })
      .when(allocate('user-2'), consume(500, { member_id: 'user-2' }), hold(200, { member_id: 'user-2' }))
      .when(consume(100, member))
      .then(consumed(100));
  });
});

describe('a member with nothing left', () => {
  it.each([
    [{ monthly_limit: 0 }, 'member_limit_reached'],
    [{ daily_limit: 0 }, 'daily_limit_reached'],
  ])('under %j cannot leave a fraction for colleagues to pay', (caps, code) => {
    pool(caps)
      .when(charge({ ...member, cost: '0.001' }))
      .thenRefused(code, { available: 0, required: 1 })
      .when(charge({ ...member, cost: '0' }))
      .then(consumed(0));
  });

  it('has finished work booked, even after leaving, as a stranger does not', () => {
    const story = pool({ monthly_limit: 0, daily_limit: 0 })
      .when(consume(5, { ...member, overdraw: true }), remove('user-1'), consume(7, { ...member, overdraw: true }))
      .then(consumed(5), consumed(7));
    expect(story.member('user-1')).toMatchObject({ used: 12n, used_today: 12n });
    story.when(consume(1, { member_id: 'stranger', overdraw: true })).thenRefused('not_a_member');
  });
});

describe('a spend', () => {
  it("is checked for status, allowance, the member's day, the account's day and funds, in that order", () => {
    const spend = consume(5000, member);
    pool({ monthly_limit: 3, daily_limit: 2 })
      .when(terms({ status: 'frozen', daily_limit: 1 }), spend)
      .thenRefused('account_frozen')
      .when(terms({ status: 'active' }), spend)
      .thenRefused('member_limit_reached', { available: 3 })
      .when(allocate('user-1', { monthly_limit: null }), spend)
      .thenRefused('daily_limit_reached', { available: 2 })
      .when(allocate('user-1', { daily_limit: null }), spend)
      .thenRefused('daily_limit_reached', { available: 1 })
      .when(terms({ daily_limit: null }), spend)
      .thenRefused('insufficient_credits', { available: 1000 });
  });
});
