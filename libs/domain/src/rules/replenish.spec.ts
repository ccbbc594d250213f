import { capture, charge, consume, consumed, given, hold, replenishing, terms, toppedUp, topUp } from '../testing';

const replenished = (amount: number) => toppedUp(amount, { category: 'replenish', actor: 'system' });

describe('auto-replenish', () => {
  it('is set off by captures just as by consumptions', () => {
    const job = [hold(200), capture()];
    given(replenishing(1000, 500), topUp(600))
      .when(...job, ...job, ...job)
      .then(replenished(1000), consumed(200), consumed(200), consumed(200))
      .leaves({ balance: 1000 });
  });

  it('counts what a capture frees', () => {
    given(replenishing(1000, 500), topUp(600), hold(400)).when(capture(100)).then(consumed(100));
  });

  it('is not set off by a call that charges nothing', () => {
    given(replenishing(1000, 500), topUp(100), hold(50))
      .when(capture(0), charge({ cost: '0.5' }))
      .then(consumed(0), consumed(0));
  });

  it('covers a large job with as many top-ups as it needs, up to max_at_once', () => {
    given(replenishing(100, 50), topUp(10))
      .when(consume(200))
      .thenRefused('insufficient_credits')
      .when(replenishing(100, 50, { max_at_once: 2 }), consume(200))
      .then(replenished(100), replenished(100), consumed(200));
  });

  it('adds no more once the job is covered, overdraft included, even below the threshold', () => {
    given(terms({ overdraft_limit: 100 }), replenishing(100, 50, { max_at_once: 9 }))
      .when(consume(300))
      .then(replenished(100), replenished(100), consumed(300));
  });

  it('does the same for a hold', () => {
    given(replenishing(100, 0, { max_at_once: 9 }))
      .when(hold(150))
      .then(replenished(100), replenished(100));
  });

  it.each([{ max_at_once: 2 }, { max_at_once: 9, max_per_period: 2 }])('falls short under %j', (bounds) => {
    given(replenishing(100, 50, bounds), topUp(10))
      .when(consume(300))
      .thenRefused('insufficient_credits', { available: 10, required: 300 })
      .then()
      .when(consume(300, { overdraw: true }))
      .then(replenished(100), replenished(100), consumed(300))
      .leaves({ balance: -90 });
  });

  it('gives each top-up the price that the terms name', () => {
    const paid = { amount: 900, currency: 'EUR' };
    given(replenishing(100, 50, { paid }))
      .when(consume(1))
      .then(toppedUp(100, { paid }), consumed(1))
      .leaves({ grants: [{ paid }] });
  });
});
