import { dueAt, isEntry } from '.';
import {
  at,
  capture,
  consume,
  consumed,
  refund,
  expired,
  given,
  hold,
  itIs,
  opened,
  plan,
  release,
  terms,
  timeReaches,
  toppedUp,
  topUp,
} from './testing';

describe('time', () => {
  it('expires only what is left of a grant', () => {
    given(topUp(100, { expires_at: at('2026-06-01') }), topUp(50), consume(70))
      .when(timeReaches('2026-05-31T23:59:59.999'))
      .then()
      .when(timeReaches('2026-08-01'))
      .then(expired(30, { actor: 'system', occurred_at: at('2026-06-01') }))
      .leaves({ balance: 50 });
  });

  it('keeps expired credits from being spent, from that very instant', () => {
    given(topUp(100, { expires_at: at('2026-06-01') }), itIs('2026-06-01'))
      .when(consume(1))
      .thenRefused('insufficient_credits');
  });

  it('has nothing due for an account with no plan, hold or expiring grant', () => {
    expect(dueAt(given(topUp(100)).account)).toBeNull();
  });

  it('gives an account left alone for a year the entries of one read every day', () => {
    const start = () =>
      given(
        plan('pro', 100, 150),
        opened({ terms: { plan: 'pro' } }),
        topUp(40, { expires_at: at('2026-04-01') }),
        hold(120, { expires_at: at('2026-01-25') }),
      );
    const days = Array.from({ length: 366 }, (_, n) => new Date(Date.UTC(2026, 0, 1 + n)).toISOString().slice(0, 10));
    const idle = start().when(timeReaches('2027-01-01'));
    const read = start().when(...days.map(timeReaches));

    const entries = ({ events }: typeof idle) => events.filter(isEntry).map(({ type, data }) => ({ type, data }));
    expect(entries(idle)).toHaveLength(26);
    expect(entries(idle)).toEqual(entries(read));
  });
});

describe('a plan', () => {
  const onPlan = (rollover = 0) =>
    given(plan('free', 100, rollover), plan('pro', 1000), opened({ terms: { plan: 'free' } }));

  it('refills, and leaves other credits alone', () => {
    onPlan()
      .when(topUp(500), consume(30))
      .when(timeReaches('2026-02-01'))
      .then(expired(70), toppedUp(100, { category: 'plan', expires_at: at('2026-03-01') }))
      .leaves({ balance: 600 });
  });

  it('rolls credits over up to its limit, with no entry', () => {
    onPlan(60)
      .when(timeReaches('2026-02-01'))
      .then(expired(40), toppedUp(100))
      .leaves({ grants: [{ remaining: 60 }, { remaining: 100 }] });
  });

  it('rolls over what was held only once it is freed', () => {
    onPlan(100)
      .when(timeReaches('2026-01-30'), hold(30, { expires_at: at('2026-02-05') }), timeReaches('2026-02-01'))
      .then(toppedUp(100))
      .when(release())
      .then()
      .leaves({ balance: 200 });
  });

  it('gives its allotment once, however the account switches', () => {
    onPlan()
      .when(terms({ plan: 'pro' }), terms({ plan: null }), terms({ plan: 'free' }), terms({ plan: 'pro' }))
      .then(toppedUp(900));
  });

  it('carries nothing over once the account has left it', () => {
    onPlan(100)
      .when(terms({ plan: null }), timeReaches('2026-06-01'))
      .then(expired(100, { occurred_at: at('2026-02-01') }));
  });

  it('applies a change only to refills due after it, however late they are caught up', () => {
    onPlan()
      .when(itIs('2026-03-01'), plan('free', 200), timeReaches('2026-04-01'))
      .then(expired(100), toppedUp(100), expired(100), toppedUp(100), expired(100), toppedUp(200));
  });

  it('repays a debt from the refill', () => {
    onPlan()
      .when(terms({ overdraft_limit: 50 }), consume(130), timeReaches('2026-02-01'))
      .leaves({ balance: 70, debt: 0 });
  });

  it('refills only as far as the balance limit', () => {
    onPlan()
      .when(consume(100), ...Array(9).fill(topUp(1e15)), topUp(Number.MAX_SAFE_INTEGER - 9e15 - 7))
      .when(timeReaches('2026-02-01'))
      .then(toppedUp(7));
  });
});

describe('a low balance', () => {
  const signals = (story: ReturnType<typeof given>) =>
    story
      .followed()
      .map(({ type }) => type)
      .filter((type) => type.startsWith('balance_'));

  it('is signalled once, as the threshold is crossed', () => {
    const story = given(terms({ low_balance_threshold: 50 }), topUp(100));
    expect(signals(story.when(consume(50)))).toEqual([]);
    expect(signals(story.when(consume(1), consume(1)))).toEqual(['balance_low']);
    expect(signals(story.when(consume(48)))).toEqual(['balance_depleted']);
  });

  it("is not signalled by a period's expiry that its refill makes good", () => {
    const story = given(plan('free', 100), opened({ terms: { plan: 'free', low_balance_threshold: 50 } }));
    expect(signals(story.when(timeReaches('2026-02-01')).then(expired(100), toppedUp(100)))).toEqual([]);
  });
});

describe("the manual's worked example", () => {
  it('comes out as printed', () => {
    given(
      plan('pro', 1000, 200),
      opened({ terms: { plan: 'pro' } }),
      itIs('2026-01-05'),
      topUp(500),
      itIs('2026-01-20'),
    )
      .when(hold(800), capture(650), timeReaches('2026-02-01'))
      .then(consumed(650), expired(150), toppedUp(1000, { balance_after: 1700 }))
      .when(itIs('2026-02-03'), consume(1300, { as: 'use' }), itIs('2026-02-04'), refund('use', 250))
      .leaves({
        balance: 650,
        grants: [
          { category: 'plan', remaining: 150 },
          { category: 'purchased', remaining: 500 },
        ],
      });
  });
});
