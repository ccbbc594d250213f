import { checkCreditsLeft } from '..';
import {
  allocate,
  at,
  consume,
  consumed,
  expired,
  given,
  opened,
  plan,
  refund,
  remove,
  replenishing,
  terms,
  timeReaches,
  toppedUp,
  topUp,
} from '../testing';

const settled = (amount: number, more?: object) => consume(amount, { settled: true, ...more });

describe('a consumption that was settled elsewhere', () => {
  it('moves no credits, sets nothing off, and has nothing to refund', () => {
    const story = given(topUp(100), terms({ low_balance_threshold: 50 }), replenishing(100, 500))
      .when(settled(5000, { as: 'history' }))
      .then(consumed(0, { settled_amount: 5000, balance_after: 100 }));
    expect(story.followed()).toHaveLength(1);
    story.when(refund('history')).thenRefused('refund_exceeds_consumption');
  });

  it("counts in the period's use and its member's only if it occurred in the period, and never in today's", () => {
    const member = { member_id: 'user-1' };
    const story = given(opened({ kind: 'organization' }), allocate('user-1', { monthly_limit: 500 }))
      .when(settled(100, member), settled(700, { ...member, occurred_at: at('2025-12-31T23:59:59.999') }))
      .leaves({ period: { used: 100n }, used_today: 0n });
    expect(story.member('user-1')).toMatchObject({ used: 100n, used_today: 0n });
  });

  it('is booked whatever the limits and the status, for anyone who ever was a member', () => {
    given(opened({ kind: 'organization' }), allocate('user-1'), remove('user-1'))
      .when(terms({ status: 'closed', daily_limit: 0 }), settled(9, { member_id: 'user-1' }))
      .then(consumed(0))
      .when(settled(9, { member_id: 'stranger' }))
      .thenRefused('not_a_member');
  });
});

describe('an account that moves in partway through a period', () => {
  const movedIn = (plan_credits_left: number) =>
    given(plan('pro', 333, 100), plan('max', 1000), opened({ terms: { plan: 'pro' }, plan_credits_left }));

  it.each([0, 233, 433])("starts with the %d plan credits that it had left, and has had the period's", (left) => {
    movedIn(left)
      .leaves({ balance: left })
      .when(terms({ plan: null }), terms({ plan: 'pro' }))
      .then()
      .when(terms({ plan: 'max' }))
      .then(toppedUp(667));
  });

  it('is refilled as usual', () => {
    movedIn(233).when(timeReaches('2026-02-01')).then(expired(133), toppedUp(333));
  });

  it('cannot have more left than its plan could leave, or any without a plan', () => {
    const pro = { version: 1, monthly_credits: 333, rollover_limit: 100, changed_at: at('2026-01-01') };
    const refusal = { code: 'validation_failed', errors: [{ field: 'plan_credits_left' }] };
    expect(checkCreditsLeft(433, pro)).toBeUndefined();
    expect(checkCreditsLeft(434, pro)).toMatchObject(refusal);
    expect(checkCreditsLeft(0, undefined)).toMatchObject(refusal);
  });
});
