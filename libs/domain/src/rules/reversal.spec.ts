import {
  adjusted,
  at,
  capture,
  consume,
  expire,
  expired,
  from,
  given,
  hold,
  opened,
  plan,
  refund,
  refunded,
  release,
  replenishing,
  reverse,
  terms,
  timeReaches,
  topUp,
} from '../testing';

const bought = (amount: number, more?: object) => topUp(amount, { as: 'bought', ...more });

describe('a reversal', () => {
  it('takes a whole payment back, and what was spent of it becomes debt', () => {
    const postings = [
      { ledger_account: 'wallet:account', side: 'debit', amount: 1000 },
      { ledger_account: 'reversed', side: 'credit', amount: 1000 },
    ];
    given(bought(1000), consume(50))
      .when(reverse('bought'))
      .then({ type: 'adjustment', data: { delta: -1000, entry_id: 'bought', postings } })
      .leaves({ balance: -50, debt: 50 });
  });

  it("takes its own grant's credits, and not those that would be spent next", () => {
    given(plan('pro', 1000), opened({ terms: { plan: 'pro' } }), bought(500))
      .when(reverse('bought'))
      .leaves({ grants: [{ category: 'plan', remaining: 1000 }] })
      .when(timeReaches('2026-02-01'))
      .leaves({ balance: 1000 });
  });

  it('goes on to the other grants in burn order', () => {
    given(bought(100), consume(70), topUp(50, { as: 'later' }), topUp(40, { as: 'sooner', priority: 1 }))
      .when(reverse('bought'))
      .then({ data: from({ bought: 30, sooner: 40, later: 30 }) });
  });

  it('never adds up to more than the top-up', () => {
    given(bought(100), reverse('bought', -60))
      .when(reverse('bought', -41))
      .thenRefused('reversal_exceeds_topup')
      .when(reverse('bought'))
      .then(adjusted(-40))
      .when(reverse('bought'))
      .thenRefused('reversal_exceeds_topup');
  });

  it('leaves out what has expired, by hand or in time', () => {
    given(bought(100, { expires_at: at('2026-01-10') }), expire({ amount: 10 }), consume(25), timeReaches('2026-01-10'))
      .when(reverse('bought'))
      .then(adjusted(-25));
  });

  it('names a top-up, and takes credits away', () => {
    given(bought(100), consume(1, { as: 'job' }))
      .when(reverse('job'))
      .thenRefused('not_found')
      .when(reverse('bought', 5))
      .thenRefused('validation_failed', { errors: [{ field: 'delta' }] });
  });

  it('sets off no auto-replenish', () => {
    given(bought(100), replenishing(500, 50)).when(reverse('bought')).then(adjusted(-100));
  });

  it('stands for exactly what was paid, however it is split', () => {
    const paidBack = (amount: number) => ({ data: { paid_back: { amount, currency: 'USD' } } });
    given(bought(3, { paid: { amount: 100, currency: 'USD' } }))
      .when(reverse('bought', -1), reverse('bought', -1), reverse('bought', -1))
      .then(paidBack(34), paidBack(33), paidBack(33));
  });
});

describe('a reversed grant that owes', () => {
  it('leaves nothing to spend when its hold is released and its consumption refunded', () => {
    given(bought(1000), consume(300, { as: 'job' }), hold(600), reverse('bought'))
      .leaves({ balance: -300, held: 600, debt: 900 })
      .when(release())
      .leaves({ balance: -300, held: 0, debt: 300 })
      .when(refund('job'))
      .leaves({ balance: 0, debt: 0, grants: [], shortfalls: [] });
  });

  it('still pays for the capture of its hold', () => {
    given(bought(1000), hold(600), reverse('bought'))
      .when(capture(100))
      .leaves({ balance: -100, debt: 100, grants: [] });
  });

  it('cancels its debt first, and then gives back what it took from other grants', () => {
    given(bought(100), consume(100, { as: 'job' }), topUp(60, { as: 'trial', expires_at: at('2026-03-01') }))
      .when(reverse('bought'), refund('job', 50))
      .leaves({ debt: 0, grants: [{ id: 'trial', remaining: 10 }] })
      .when(refund('job'))
      .leaves({ grants: [{ id: 'trial', remaining: 60, expires_at: at('2026-03-01') }], shortfalls: [] });
  });

  it('gives back to the grants that repaid its debt, also when a hold lapses', () => {
    given(bought(100), hold(100), reverse('bought'), topUp(100, { as: 'next' }))
      .when(timeReaches('2026-01-02'))
      .leaves({ balance: 100, grants: [{ id: 'next', remaining: 100 }] });
  });

  it('does so even after it has ended', () => {
    given(bought(100, { expires_at: at('2026-01-10') }), consume(100, { as: 'job' }), reverse('bought'))
      .when(timeReaches('2026-01-20'), refund('job'))
      .then(refunded(100))
      .leaves({ balance: 0, debt: 0 });
  });

  it('does not bring back credits whose own grant has ended', () => {
    given(bought(100), consume(100, { as: 'job' }), topUp(100, { as: 'trial', expires_at: at('2026-01-10') }))
      .when(reverse('bought'), timeReaches('2026-01-20'))
      .when(refund('job'))
      .then(refunded(100), expired(100, { grant_id: 'trial' }));
  });

  it('keeps what comes back beyond what it owes', () => {
    given(bought(100), consume(100, { as: 'job' }), reverse('bought', -30))
      .when(refund('job'))
      .leaves({ debt: 0, grants: [{ id: 'bought', remaining: 70 }] });
  });

  it('passes credits on through another that owes', () => {
    given(bought(100), consume(100, { as: 'job' }), topUp(100, { as: 'second' }), topUp(100, { as: 'third' }))
      .when(reverse('bought'), reverse('second'), refund('job'))
      .leaves({ grants: [{ id: 'third', remaining: 100 }], shortfalls: [] });
  });
});

describe("reversing a plan's top-up", () => {
  /** Plan 100/100, and 500 bought that burn first. */
  const subscribed = () => {
    const story = given(plan('pro', 100, 100), opened({ terms: { plan: 'pro' } }), bought(500, { priority: 0 }));
    const allotment = (month: number) => story.events.filter(({ data }: any) => data.category === 'plan')[month]!.id;
    return { story, allotment };
  };

  it('leaves out what rolled over and has since expired', () => {
    const { story, allotment } = subscribed();
    story
      .when(timeReaches('2026-02-10'), terms({ plan: null }), timeReaches('2026-03-10'), reverse(allotment(0)))
      .thenRefused('reversal_exceeds_topup')
      .leaves({ balance: 500 });
  });

  it('takes what rolled over from the plan grants before any other', () => {
    const { story, allotment } = subscribed();
    story
      .when(timeReaches('2026-02-10'))
      .when(reverse(allotment(0)))
      .then({ data: { delta: -100, schema: 3 } })
      .leaves({
        grants: [
          { id: 'bought', remaining: 500 },
          { id: allotment(1), remaining: 100 },
        ],
      });
  });

  it('counts the oldest credits as the ones that expired', () => {
    const { story, allotment } = subscribed();
    story.when(timeReaches('2026-03-10'), reverse(allotment(0))).thenRefused('reversal_exceeds_topup');
    story.when(reverse(allotment(1))).then(adjusted(-100));
  });

  it('expires the oldest first where a lowered limit carries only part of a grant', () => {
    const story = given(plan('pro', 50, 100), opened({ terms: { plan: 'pro' } }), timeReaches('2026-03-10'));
    const [january, february] = story.events.filter(({ data }: any) => data.category === 'plan');
    // Of three months' 150 credits, 60 stay: March's, and 10 of February's.
    story
      .when(plan('pro', 50, 60), timeReaches('2026-04-10'), reverse(january!.id))
      .thenRefused('reversal_exceeds_topup');
    story.when(reverse(february!.id)).then(adjusted(-10));
  });

  it('counts each expired credit against one top-up, also after a late rollover', () => {
    const story = given(plan('pro', 100, 30), opened({ terms: { plan: 'pro' } }), consume(99, { as: 'job' }));
    story.when(timeReaches('2026-02-10'), refund('job', 29), timeReaches('2026-03-10'));
    const [january, february] = story.events.filter(({ type }) => type === 'topup');
    // Of their 200 credits, 100 expired on March 1.
    story.when(reverse(january!.id), reverse(february!.id)).then(adjusted(-99), adjusted(-1));
  });

  it.each([50, 20])(
    "does not count the reversal of %d of a later month's credits as spending the oldest",
    (credits) => {
      const story = given(plan('pro', 50, 100), opened({ terms: { plan: 'pro' } }), timeReaches('2026-03-10'));
      const [january, february] = story.events.filter(({ data }: any) => data.category === 'plan');
      story.when(reverse(february!.id, -credits)).then(adjusted(-credits));
      // Nothing was used, so all of January's expire with the rest.
      story
        .when(plan('pro', 50, 0), timeReaches('2026-04-10'), reverse(january!.id))
        .thenRefused('reversal_exceeds_topup');
    },
  );

  it('keeps schema 2 where nothing rolled over', () => {
    const { story, allotment } = subscribed();
    story.when(reverse(allotment(0))).then({ data: { delta: -100, schema: 2 } });
  });
});
