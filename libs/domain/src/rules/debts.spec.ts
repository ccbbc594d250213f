import {
  adjust,
  at,
  capture,
  consume,
  consumed,
  expired,
  from,
  given,
  hold,
  opened,
  plan,
  refund,
  refunded,
  terms,
  timeReaches,
  topUp,
} from '../testing';

const overdraft = terms({ overdraft_limit: 1000 });

describe('the refund of a debt', () => {
  it('does not make plan credits permanent', () => {
    given(plan('pro', 1000), opened({ terms: { plan: 'pro', overdraft_limit: 1000 } }))
      .when(consume(1000, { as: 'first' }), consume(1000, { as: 'second' }), refund('first'), refund('second'))
      .leaves({ balance: 1000, debt: 0, grants: [{ category: 'plan', remaining: 1000 }] })
      .when(timeReaches('2026-02-01'))
      .leaves({ balance: 1000 });
  });

  it('cancels what is still owed before anything returns to a grant', () => {
    given(overdraft, topUp(100, { as: 'bought' }), consume(250, { as: 'job' }))
      .when(refund('job', 120))
      .leaves({ balance: -30, debt: 30, grants: [] })
      .when(refund('job', 50))
      .leaves({ debt: 0, grants: [{ id: 'bought', remaining: 20 }] });
  });

  it('returns the rest to the grants that repaid it, last first', () => {
    given(overdraft, consume(100, { as: 'job' }), topUp(30, { as: 'first' }), topUp(50, { as: 'second' }))
      .when(refund('job', 60))
      .leaves({ debt: 0, grants: [{ id: 'second', remaining: 40 }] })
      .when(refund('job'))
      .leaves({
        grants: [
          { id: 'first', remaining: 30 },
          { id: 'second', remaining: 50 },
        ],
      });
  });

  it('knows that the oldest debt was repaid first, whatever made it', () => {
    given(overdraft, adjust(-40), consume(60, { as: 'job' }), topUp(50, { as: 'first' }), topUp(50, { as: 'second' }))
      .when(refund('job'))
      .leaves({
        grants: [
          { id: 'first', remaining: 10 },
          { id: 'second', remaining: 50 },
        ],
      });
  });

  it('moves later debts up the queue, and leaves earlier ones where they are', () => {
    given(overdraft, consume(10), consume(20, { as: 'middle' }), consume(30, { as: 'last' }), refund('middle'))
      .when(topUp(15, { as: 'first' }), topUp(25, { as: 'second' }), refund('last'))
      .leaves({
        grants: [
          { id: 'first', remaining: 5 },
          { id: 'second', remaining: 25 },
        ],
      });
  });

  it('loses what was repaid by a grant that has since ended', () => {
    given(overdraft, consume(100, { as: 'job' }), topUp(70, { as: 'trial', expires_at: at('2026-01-10') }))
      .when(timeReaches('2026-01-10'), refund('job'))
      .then(refunded(100), expired(70, { grant_id: 'trial' }))
      .leaves({ balance: 0, grants: [] });
  });
});

describe('work that is already done', () => {
  it('is booked past its hold as debt, which stops new work', () => {
    given(topUp(100, { as: 'bought' }), hold(100))
      .when(capture(130))
      .thenRefused('insufficient_credits')
      .when({ type: 'capture', hold_id: 'hold', amount: 130, overdraw: true })
      .then(consumed(130, from({ bought: 100 })))
      .leaves({ balance: -30, debt: 30, held: 0 })
      .when(hold(1))
      .thenRefused('insufficient_credits', { available: -30 });
  });

  it("leaves another hold's credits alone", () => {
    given(topUp(100, { as: 'bought' }), hold(80))
      .when(consume(50, { overdraw: true }))
      .then(consumed(50, from({ bought: 20 })))
      .leaves({ debt: 30, grants: [{ remaining: 80, held: 80 }] });
  });

  it.each([{ status: 'frozen' }, { status: 'closed' }, { daily_limit: 0 }] as const)('is booked under %j', (limit) => {
    given(terms(limit))
      .when(consume(40, { overdraw: true }))
      .then(consumed(40))
      .leaves({ balance: -40, used_today: 40n });
  });

  it('stops only at the lowest balance that can be written', () => {
    given(...Array.from({ length: 9 }, () => consume(1e15, { overdraw: true })))
      .when(consume(1e15, { overdraw: true }))
      .thenRefused('balance_limit')
      .when(consume(Number.MAX_SAFE_INTEGER - 9e15, { overdraw: true }))
      .leaves({ balance: -Number.MAX_SAFE_INTEGER });
  });
});
