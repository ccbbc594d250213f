import {
  allocate,
  at,
  capture,
  consume,
  consumed,
  expired,
  from,
  given,
  hold,
  itIs,
  opened,
  plan,
  refund,
  refunded,
  release,
  replenishing,
  restart,
  terms,
  timeReaches,
  toppedUp,
  topUp,
} from '../testing';

const onPlan = (rollover: number) =>
  given(plan('pro', 1000, rollover), plan('mini', 100), opened({ terms: { plan: 'pro' } }));
const [beforeMidnight, afterMidnight] = [timeReaches('2026-01-31T23:59'), timeReaches('2026-02-01T00:01')];

describe('plan credits that come back after their period', () => {
  it('roll over when a capture frees them', () => {
    onPlan(1000)
      .when(beforeMidnight, hold(900), afterMidnight)
      .when(capture(50))
      .then(consumed(50))
      .leaves({ balance: 1950 });
  });

  it('roll over when they are refunded, and last until the end of this period', () => {
    const rolledOver = { category: 'plan', remaining: 400, expires_at: at('2026-03-01') };
    onPlan(1000)
      .when(beforeMidnight, consume(400, { as: 'job' }), afterMidnight)
      .when(refund('job'))
      .then(refunded(400))
      .leaves({ balance: 2000, grants: [{ remaining: 600 }, { remaining: 1000 }, rolledOver] });
  });

  it('share the room that the end left, under the limit that it applied', () => {
    onPlan(500)
      .when(beforeMidnight, consume(400, { as: 'job' }), hold(300), afterMidnight, plan('pro', 1000, 9000))
      .when(refund('job', 150), release(), refund('job'))
      .then(refunded(150), expired(250), refunded(250), expired(250))
      .leaves({ balance: 1500 });
  });

  it('expire if another period has ended since', () => {
    onPlan(5000)
      .when(consume(400, { as: 'job' }), timeReaches('2026-03-01'))
      .when(refund('job'))
      .then(refunded(400), expired(400));
  });
});

describe('a capture', () => {
  it('spends no bought credit while a plan credit is free', () => {
    onPlan(0)
      .when(topUp(1000), hold(1000, { as: 'first' }), hold(1000, { as: 'second' }))
      .when(capture(100, 'first'), capture(300, 'second'))
      .leaves({
        grants: [
          { category: 'plan', remaining: 600 },
          { category: 'purchased', remaining: 1000 },
        ],
      });
  });

  it('first uses its pins whose grant has ended', () => {
    given(topUp(30, { as: 'ended', expires_at: at('2026-01-01T00:10') }), hold(30))
      .when(topUp(100, { as: 'urgent', priority: 0 }), timeReaches('2026-01-01T00:20'))
      .when(capture(50))
      .then(consumed(50, from({ ended: 30, urgent: 20 })));
  });
});

describe('a plan for the next period', () => {
  const downgrading = (to: string | null = 'mini') => onPlan(1000).when(terms({ plan: to }, 'next_period'));

  it('waits, and applies just before the rollover, however late the account is looked at', () => {
    downgrading()
      .then()
      .leaves({ terms: { plan: 'pro', pending_plan: { plan: 'mini', effective_from: at('2026-02-01') } } })
      .when(itIs('2026-02-01T00:00:05'), consume(0))
      .then(expired(1000), toppedUp(100, { occurred_at: at('2026-02-01') }), consumed(0))
      .leaves({ terms: { plan: 'mini', pending_plan: null } });
  });

  it('may be no plan', () => {
    downgrading(null)
      .when(timeReaches('2026-06-01'))
      .then(expired(1000))
      .leaves({ terms: { plan: null } });
  });

  it('may be the first plan of an idle account', () => {
    given(plan('mini', 100), terms({ plan: 'mini' }, 'next_period'))
      .when(afterMidnight)
      .then(toppedUp(100));
  });

  it('is cancelled by naming a plan, and by no other change', () => {
    downgrading()
      .when(terms({ overdraft_limit: 5 }))
      .leaves({ terms: { pending_plan: { plan: 'mini' } } })
      .when(terms({ plan: 'pro' }), afterMidnight)
      .then(toppedUp(1000));
  });
});

describe('a new period', () => {
  it('gives an upgrade one allotment for a whole month from now', () => {
    given(plan('pro', 5000), opened(), timeReaches('2026-01-30'))
      .when(restart('pro'), timeReaches('2026-02-27'))
      .then(toppedUp(5000, { expires_at: at('2026-02-28') }))
      .leaves({ period_anchor: at('2026-01-30'), period: { start: at('2026-01-30'), end: at('2026-02-28') } })
      .when(timeReaches('2026-02-28'))
      .then(expired(5000), toppedUp(5000, { expires_at: at('2026-03-30') }));
  });

  it('rolls over, expires and refills each time, even at the instant of a refill', () => {
    onPlan(200)
      .when(restart(), restart())
      .then(expired(800), toppedUp(1000), expired(1000), toppedUp(1000))
      .leaves({ balance: 1200 });
  });

  it('ends the plan credits that are held or spent too', () => {
    onPlan(100)
      .when(consume(600, { as: 'job' }), hold(400), restart())
      .when(release(), refund('job'))
      .then(expired(300), refunded(600), expired(600))
      .leaves({ balance: 1100 });
  });

  it('takes the plan it is given, or else the pending one, and null drops the plan', () => {
    const pending = () => onPlan(0).when(terms({ plan: 'mini' }, 'next_period'));
    const on = (code: string | null, balance: number) => ({ balance, terms: { plan: code, pending_plan: null } });
    pending().when(restart()).leaves(on('mini', 100));
    pending().when(restart('pro')).leaves(on('pro', 1000));
    pending().when(restart(null)).leaves(on(null, 0));
  });

  it('leaves what was recorded earlier at the same instant in the old period', () => {
    onPlan(0)
      .when(consume(300, { as: 'job' }), restart(), consume(20), refund('job'))
      .leaves({ period: { used: 20n }, used_today: 20n });
  });

  it("applies members' pending changes and carries their allowance", () => {
    const story = given(opened({ kind: 'organization' }), topUp(1000)).when(
      allocate('user-1', { monthly_limit: 100, rollover_enabled: true }),
      allocate('user-1', { monthly_limit: 10, effective: 'next_period' }),
      consume(30, { member_id: 'user-1' }),
      restart(),
    );
    expect(story.member('user-1')).toMatchObject({ monthly_limit: 10, carried: 70n, used: 0n, pending: null });
  });

  it('counts replenishments afresh', () => {
    given(replenishing(100, 0, { max_per_period: 1 }), consume(100))
      .when(restart(), consume(100))
      .then(toppedUp(100), consumed(100));
  });
});
