import {
  at,
  capture,
  consume,
  consumed,
  expired,
  from,
  given,
  hold,
  itIs,
  release,
  replenishing,
  terms,
  timeReaches,
  toppedUp,
  topUp,
} from '../testing';

describe('a hold', () => {
  const holding = () => given(topUp(100), hold(80));

  it('lowers what is available, and writes no entry', () => {
    given(topUp(100)).when(hold(80)).then().when(consume(21)).thenRefused('insufficient_credits', { available: 20 });
  });

  it('frees the rest when captured for less', () => {
    holding()
      .when(capture(30))
      .then(consumed(30, { hold_id: 'hold' }))
      .leaves({ balance: 70, held: 0, holds: [] });
  });

  it('needs the extra to be there when captured for more, and otherwise stays open', () => {
    holding()
      .when(capture(101))
      .thenRefused('insufficient_credits', { available: 20, required: 21 })
      .when(capture(100))
      .then(consumed(100));
  });

  it('closes once', () => {
    holding().when(capture(), release()).thenRefused('hold_closed');
    holding().when(release(), capture()).thenRefused('hold_closed');
    holding().when(itIs('2026-01-01T01:00'), capture()).thenRefused('hold_closed').leaves({ held: 0 });
    holding().when(capture(1, 'other')).thenRefused('not_found');
  });

  it('lasts thirty days at most', () => {
    given(topUp(1))
      .when(hold(1, { expires_at: at('2026-01-31T00:00:00.001') }))
      .thenRefused('validation_failed');
  });

  it('may reserve the overdraft, and is captured even after that is withdrawn', () => {
    given(terms({ overdraft_limit: 50 }), topUp(10), hold(60), terms({ overdraft_limit: 0 }))
      .when(capture())
      .then(consumed(60))
      .leaves({ balance: -50, debt: 50 });
  });

  it('repays a debt with what it frees', () => {
    given(terms({ overdraft_limit: 50 }), topUp(100), hold(100), consume(30))
      .when(release())
      .leaves({ balance: 70, debt: 0, grants: [{ remaining: 70 }] });
  });

  it('is replenished for only if it would otherwise be refused', () => {
    given(topUp(100), replenishing(20, 90, { max_per_period: 5 }))
      .when(hold(100))
      .then()
      .when(hold(20, { as: undefined }))
      .then(toppedUp(20));
  });

  describe('on a grant that ends', () => {
    const pinned = () =>
      given(topUp(100, { as: 'trial', expires_at: at('2026-01-10') }), hold(80, { expires_at: at('2026-01-20') }))
        .when(timeReaches('2026-01-15'))
        .then(expired(20));

    it('keeps its credits for the capture, and loses the rest then', () => {
      pinned()
        .when(capture(50))
        .then(consumed(50, from({ trial: 50 })), expired(30, { occurred_at: at('2026-01-15') }));
    });

    it('loses them when it lapses', () => {
      pinned()
        .when(timeReaches('2026-03-01'))
        .then(expired(80, { occurred_at: at('2026-01-20') }));
    });

    it('ends first when both end at one instant', () => {
      const expires_at = at('2026-01-10');
      given(topUp(100, { expires_at }), hold(80, { expires_at })).when(timeReaches('2026-01-10')).then(expired(100));
    });
  });
});
