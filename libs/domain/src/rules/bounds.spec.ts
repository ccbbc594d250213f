import { adjust, consume, given, type Happening, hold, refund, release, topUp } from '../testing';

const limitOf2: Happening = (story) => (story.accountLimit = 2);

describe("an account's limit", () => {
  it('refuses a top-up past it, until a grant is used up', () => {
    given(limitOf2, topUp(1), topUp(1), topUp(1))
      .thenRefused('too_many')
      .when(consume(1), topUp(1))
      .leaves({ balance: 2 });
  });

  it('refuses a hold past it, until one is closed', () => {
    given(limitOf2, topUp(9), hold(1), hold(1, { as: 'second' }), hold(1, { as: 'third' }))
      .thenRefused('too_many')
      .when(release(), hold(1, { as: 'third' }))
      .leaves({ held: 2 });
  });

  it('never refuses a refund or an adjustment', () => {
    given(limitOf2, topUp(1), topUp(1), refund(undefined, 1), adjust(1)).leaves({ balance: 4 });
  });
});
