import {
  adjust,
  adjusted,
  capture,
  consume,
  consumed,
  expired,
  given,
  hold,
  opened,
  plan,
  refund,
  refunded,
  release,
  replenishing,
  restart,
  reverse,
  terms,
  timeReaches,
  toppedUp,
  topUp,
} from '../testing';

const [freeze, close, activate] = [
  terms({ status: 'frozen' }),
  terms({ status: 'closed' }),
  terms({ status: 'active' }),
];
const subscriber = () =>
  given(plan('pro', 1000), opened({ terms: { plan: 'pro' } }), topUp(500, { as: 'bought' })).when(
    consume(100, { as: 'job' }),
    hold(200),
  );

describe('a frozen account', () => {
  it.each([consume(1), consume(0), hold(1), capture(201)])('cannot spend: %j', (spend) => {
    subscriber().when(freeze, spend).thenRefused('account_frozen');
  });

  it('can close the holds that it has', () => {
    subscriber().when(freeze, capture(200)).then(consumed(200));
    subscriber().when(freeze, release()).then().leaves({ held: 0 });
  });

  it('is not replenished', () => {
    subscriber()
      .when(replenishing(100, 5000), freeze, capture(50), consume(5, { overdraw: true }))
      .then(consumed(50), consumed(5));
  });

  it('goes on with top-ups, corrections and refills, and spends again once active', () => {
    subscriber()
      .when(freeze, topUp(5), refund('job'), adjust(-10), timeReaches('2026-02-01'), activate, consume(1))
      .then(toppedUp(5), refunded(100), adjusted(-10), expired(990), toppedUp(1000), consumed(1));
  });
});

describe('closing an account', () => {
  it('releases its holds, drops its plans and auto-replenish, and expires what is left', () => {
    subscriber()
      .when(plan('mini', 10), terms({ plan: 'mini' }, 'next_period'), replenishing(100, 50), close)
      .then(expired(1400, { actor: 'system' }))
      .leaves({ balance: 0, holds: [], terms: { plan: null, pending_plan: null, auto_replenish: null } })
      .when(timeReaches('2027-01-01'))
      .then();
  });

  it('repays a debt from what the holds free, and the rest of the debt stays', () => {
    given(topUp(100), hold(100), consume(130, { overdraw: true }))
      .when(close)
      .then()
      .leaves({ balance: -30, debt: 30 });
  });

  it('leaves only what was spent to be reversed', () => {
    given(topUp(100, { as: 'bought' }), consume(30), close)
      .when(reverse('bought'))
      .then(adjusted(-30));
  });
});

describe('a closed account', () => {
  it.each([topUp(1), consume(0), hold(1), terms({ plan: 'pro' }), terms({ plan: 'pro' }, 'next_period'), restart()])(
    'refuses %j',
    (command) => void subscriber().when(close, command).thenRefused('account_closed'),
  );

  it('repays its debt from a correction, and expires the rest', () => {
    given(consume(30, { overdraw: true }), close)
      .when(adjust(50))
      .then(adjusted(50), expired(20))
      .leaves({ balance: 0, debt: 0 });
    subscriber().when(close).when(refund('job')).then(refunded(100), expired(100));
  });

  it("gets nothing back by being made active, not even this period's allotment", () => {
    subscriber()
      .when(close)
      .when(activate)
      .leaves({ balance: 0, terms: { status: 'active', plan: null } })
      .when(terms({ plan: 'pro' }), topUp(5))
      .then(toppedUp(5));
  });
});
