import { allotmentsAt, dueAt } from '..';
import {
  at,
  capture,
  consume,
  expired,
  given,
  hold,
  opened,
  plan,
  refund,
  refunded,
  restart,
  reverse,
  terms,
  timeReaches,
  toppedUp,
} from '../testing';

const daily = (code: string, daily_credits: number) => plan(code, 0, 0, { daily_credits });
const onFree = () => given(daily('free', 50), daily('pro', 80), opened({ terms: { plan: 'free' } }));
const ofDay = (amount: number, day: string) =>
  toppedUp(amount, { category: 'daily', priority: 10, occurred_at: at(day) });

describe('daily credits', () => {
  it('are made up at midnight by what was used', () => {
    onFree().when(consume(20)).when(timeReaches('2026-01-20')).then(ofDay(20, '2026-01-02')).leaves({ balance: 50 });
  });

  it('cost an idle account nothing', () => {
    const story = onFree();
    expect(dueAt(story.account)).toBe(at('2026-02-01'));
    expect(allotmentsAt(story.account.allotments!, at('2026-01-20')).daily).toMatchObject({
      ends_at: at('2026-01-21'),
    });
    story
      .when(timeReaches('2026-01-20T12:00'), consume(5))
      .when(timeReaches('2026-01-21'))
      .then(ofDay(5, '2026-01-21'));
  });

  it('expire when they come back to a day that has ended', () => {
    onFree()
      .when(consume(20, { as: 'job' }), hold(10, { expires_at: at('2026-01-03') }), timeReaches('2026-01-02'))
      .when(refund('job'), capture(4))
      .then(refunded(20), expired(20), { type: 'consume' }, expired(6))
      .leaves({ balance: 50 });
  });

  it('give no more than the largest plan, however often it is switched or begun anew', () => {
    const story = onFree();
    story.when(terms({ plan: 'pro' })).then(ofDay(30, '2026-01-01'));
    story.when(terms({ plan: null }), terms({ plan: 'pro' }), restart('free')).then();
    story.when(timeReaches('2026-01-02')).then(expired(30));
    story.when(terms({ plan: 'pro' })).then(ofDay(30, '2026-01-02'));
  });

  it("rise with the day's end when a period ends at midnight, and otherwise at once", () => {
    const pending = terms({ plan: 'pro' }, 'next_period');
    onFree()
      .when(pending, timeReaches('2026-01-31'), consume(50))
      .when(timeReaches('2026-02-01'))
      .then(ofDay(80, '2026-02-01'));
    onFree()
      .when(timeReaches('2026-01-01T09:00'), restart(), pending)
      .when(timeReaches('2026-02-03'))
      .then(ofDay(30, '2026-02-01T09:00'));
  });

  it('end with the plan, at midnight', () => {
    const story = onFree()
      .when(terms({ plan: null }))
      .leaves({ balance: 50 });
    expect(dueAt(story.when(timeReaches('2026-01-02')).then(expired(50)).account)).toBeNull();
  });

  it('cannot be reversed', () => {
    const story = onFree();
    story.when(reverse(story.account.grants.all()[0]!.id)).thenRefused('validation_failed');
  });
});

it('makes weekly credits up on Monday, before the daily ones, which burn first', () => {
  given(plan('free', 0, 0, { daily_credits: 5, weekly_credits: 100 }), opened({ terms: { plan: 'free' } }))
    .when(timeReaches('2026-01-04'), consume(35))
    .when(timeReaches('2026-01-06'))
    .then(toppedUp(30, { category: 'weekly', priority: 20, occurred_at: at('2026-01-05') }), ofDay(5, '2026-01-05'));
});
