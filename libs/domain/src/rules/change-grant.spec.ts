import {
  at,
  consume,
  consumed,
  expired,
  extend,
  from,
  given,
  hold,
  opened,
  plan,
  refund,
  refunded,
  timeReaches,
  topUp,
} from '../testing';

const trial = () => given(topUp(100, { as: 'trial', expires_at: at('2026-01-10') }));

describe("moving a grant's end", () => {
  it('writes no entry, and the credits expire at the new end', () => {
    trial()
      .when(extend('trial', '2026-01-20'), timeReaches('2026-01-19'))
      .then()
      .when(timeReaches('2026-01-25'))
      .then(expired(100, { occurred_at: at('2026-01-20') }));
  });

  it('may take the end away, or bring it closer', () => {
    trial().when(extend('trial', null), timeReaches('2036-01-01')).then();
    trial().when(extend('trial', '2026-01-02'), timeReaches('2026-01-02')).then(expired(100));
  });

  it('moves the grant in burn order', () => {
    trial()
      .when(topUp(100, { as: 'other', expires_at: at('2026-01-15') }), extend('trial', '2026-01-20'))
      .when(consume(5))
      .then(consumed(5, from({ other: 5 })));
  });

  it('holds for credits that are refunded to it after it ran dry', () => {
    trial()
      .when(consume(100, { as: 'job' }), extend('trial', '2026-01-20'), timeReaches('2026-01-15'))
      .when(refund('job'))
      .then(refunded(100))
      .leaves({ grants: [{ id: 'trial', expires_at: at('2026-01-20') }] });
  });

  it('is too late from the instant it ends, even if a hold keeps its credits', () => {
    trial()
      .when(hold(100, { expires_at: at('2026-01-15') }), timeReaches('2026-01-10'), extend('trial', null))
      .thenRefused('grant_ended');
  });

  it('is refused for a time that has come, a plan grant and an unknown grant', () => {
    trial().when(extend('trial', '2026-01-01')).thenRefused('validation_failed');
    trial().when(extend('other', null)).thenRefused('not_found');
    const story = given(plan('pro', 100), opened({ terms: { plan: 'pro' } }));
    story.when(extend(story.account.grants.all()[0]!.id, null)).thenRefused('validation_failed');
  });
});
