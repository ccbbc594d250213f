import {
  allocate,
  at,
  capture,
  consume,
  consumed,
  given,
  hold,
  opened,
  refund,
  remove,
  timeReaches,
  topUp,
} from './testing';

const member = { member_id: 'user-1' };
const pool = (terms = {}) =>
  given(opened({ kind: 'organization' }), topUp(10_000), allocate('user-1', { monthly_limit: 100, ...terms }));

describe("a member's allowance", () => {
  it('is the limit less use and open holds, and is checked before the pool', () => {
    pool()
      .when(consume(30, member), hold(50, member), consume(99_999, member))
      .thenRefused('member_limit_reached', { available: 20 });
  });

  it('comes back with a refund in the same period only', () => {
    const story = pool().when(consume(60, { ...member, as: 'job' }), refund('job', 10));
    expect(story.member('user-1').used).toBe(50n);
    story.when(timeReaches('2026-02-01'), consume(5, member), refund('job'));
    expect(story.member('user-1').used).toBe(5n);
  });

  it('is carried over through idle periods with rollover', () => {
    pool({ rollover_enabled: true })
      .when(consume(30, member), timeReaches('2026-04-01'), consume(371, member))
      .thenRefused('member_limit_reached', { available: 370 });
  });

  it('is nothing with a limit of 0, whatever was carried, though a free call goes through', () => {
    pool({ rollover_enabled: true })
      .when(timeReaches('2026-02-01'), allocate('user-1', { monthly_limit: 0 }), consume(0, member), consume(1, member))
      .thenRefused('member_limit_reached', { available: 0 });
  });

  it('is not reset by leaving and joining again', () => {
    pool({ rollover_enabled: true })
      .when(
        timeReaches('2026-02-01'),
        consume(150, member),
        remove('user-1'),
        allocate('user-1', { monthly_limit: 100 }),
        consume(51, member),
      )
      .thenRefused('member_limit_reached', { available: 50 });
  });
});

describe('an allocation', () => {
  it('for the next period waits for it, and the old terms decide the carry', () => {
    const story = pool().when(
      allocate('user-1', { monthly_limit: 500, rollover_enabled: true, effective: 'next_period' }),
    );
    expect(story.member('user-1')).toMatchObject({ monthly_limit: 100, pending: { effective_from: at('2026-02-01') } });
    story.when(timeReaches('2026-02-01'), consume(0));
    expect(story.member('user-1')).toMatchObject({ monthly_limit: 500, carried: 0n, pending: null });
  });

  it('for now cancels a pending one, and keeps the fields left out', () => {
    const story = pool().when(
      allocate('user-1', { monthly_limit: 500, effective: 'next_period' }),
      allocate('user-1', { rollover_enabled: true }),
    );
    expect(story.member('user-1')).toMatchObject({ monthly_limit: 100, rollover_enabled: true, pending: null });
  });

  it('applies at once to a new member', () => {
    expect(pool({ effective: 'next_period' }).member('user-1')).toMatchObject({ monthly_limit: 100, pending: null });
  });

  it('adds nobody for a caller who may only change one', () => {
    pool()
      .when(allocate('stranger', { may_join: false }))
      .thenRefused('not_a_member');
  });
});

describe('someone who has left', () => {
  it('cannot spend, but an open hold is captured up to its amount', () => {
    pool()
      .when(hold(50, member), remove('user-1'), consume(0, member))
      .thenRefused('not_a_member')
      .when(capture(51))
      .thenRefused('not_a_member')
      .when(capture(50))
      .then(consumed(50, member));
  });
});
