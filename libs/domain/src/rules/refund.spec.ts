import {
  at,
  consume,
  expire,
  expired,
  from,
  given,
  hold,
  refund,
  refunded,
  terms,
  timeReaches,
  topUp,
} from '../testing';

describe('a refund', () => {
  const spent = () => given(topUp(30, { as: 'first' }), topUp(100, { as: 'second' }), consume(100, { as: 'job' }));

  it('returns credits to their grants, last drawn first, also to one that ran dry', () => {
    spent()
      .when(refund('job', 60))
      .leaves({ grants: [{ id: 'second', remaining: 90 }] })
      .when(refund('job'))
      .then(refunded(40))
      .leaves({
        grants: [
          { id: 'first', remaining: 30 },
          { id: 'second', remaining: 100 },
        ],
        period: { used: 0n },
      });
  });

  it('never adds up to more than the consumption', () => {
    spent().when(refund('job', 60), refund('job', 60)).thenRefused('refund_exceeds_consumption');
    spent().when(refund('job'), refund('job')).thenRefused('refund_exceeds_consumption');
  });

  it('names a consumption and no other entry', () => {
    spent().when(refund('first')).thenRefused('not_found');
  });

  it('loses at once the part whose grant has expired', () => {
    given(
      topUp(30, { as: 'trial', expires_at: at('2026-01-10') }),
      topUp(100),
      consume(50, { as: 'job' }),
      timeReaches('2026-01-10'),
    )
      .when(refund('job'))
      .then(refunded(50), expired(30, { grant_id: 'trial', actor: 'system' }))
      .leaves({ balance: 100 });
  });

  it('does not repay a debt from a grant that has ended', () => {
    given(
      terms({ overdraft_limit: 50 }),
      topUp(10, { expires_at: at('2026-01-10') }),
      consume(10, { as: 'job' }),
      consume(5),
    )
      .when(timeReaches('2026-01-11'), refund('job'))
      .then(refunded(10), expired(10))
      .leaves({ balance: -5, debt: 5 });
  });

  it("leaves this period's use alone when the consumption was in another", () => {
    spent()
      .when(timeReaches('2026-02-01'), consume(5), refund('job'))
      .leaves({ period: { used: 5n } });
  });
});

describe('an expiry', () => {
  const twoGrants = () => given(topUp(30, { as: 'first' }), topUp(100, { as: 'second' }), hold(10));

  it('takes all of a grant that is not held', () => {
    twoGrants()
      .when(expire({ grant_id: 'first' }))
      .then(expired(20))
      .when(expire({ grant_id: 'first' }))
      .thenRefused('nothing_to_expire');
  });

  it('goes in burn order without a grant', () => {
    twoGrants()
      .when(expire({ amount: 25 }))
      .then(expired(25, from({ first: 20, second: 5 })));
  });

  it('is refused for more than there is, and for an unknown grant', () => {
    twoGrants()
      .when(expire({ amount: 121 }))
      .thenRefused('nothing_to_expire')
      .when(expire({ grant_id: 'other' }))
      .thenRefused('not_found');
  });
});
