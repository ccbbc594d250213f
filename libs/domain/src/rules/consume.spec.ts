import {
  adjust,
  adjusted,
  at,
  consume,
  consumed,
  from,
  given,
  replenishing,
  terms,
  timeReaches,
  toppedUp,
  topUp,
} from '../testing';

describe('a consumption', () => {
  it('debits the wallet and credits consumed', () => {
    const postings = [
      { ledger_account: 'wallet:account', side: 'debit', amount: 30 },
      { ledger_account: 'consumed', side: 'credit', amount: 30 },
    ];
    given(topUp(100))
      .when(consume(30))
      .then(consumed(30, { sequence: 2, balance_after: 70, postings }));
  });

  it('burns by priority, then expiry, then promotional before paid, then age', () => {
    const [june, july] = [at('2026-06-01'), at('2026-07-01')];
    given(
      topUp(1, { as: 'old' }),
      topUp(1, { as: 'new' }),
      topUp(1, { as: 'promotion', category: 'promotional' }),
      topUp(1, { as: 'july', expires_at: july }),
      topUp(1, { as: 'june', expires_at: june }),
      topUp(1, { as: 'urgent', priority: 0 }),
      topUp(1, { as: 'reserve', priority: 51, expires_at: june }),
    )
      .when(consume(7))
      .then(consumed(7, from({ urgent: 1, june: 1, july: 1, promotion: 1, old: 1, new: 1, reserve: 1 })));
  });

  it('is refused beyond what is available, with both figures', () => {
    given(topUp(10)).when(consume(11)).thenRefused('insufficient_credits', { available: 10, required: 11 });
  });

  it('may be free, even past the overdraft', () => {
    given(terms({ overdraft_limit: 5 }), consume(5), terms({ overdraft_limit: 0 }))
      .when(consume(0))
      .then(consumed(0));
  });

  it('may have occurred at most five minutes ahead', () => {
    given(topUp(10))
      .when(consume(1, { occurred_at: at('2026-01-01T00:05') }))
      .then(consumed(1))
      .when(consume(1, { occurred_at: at('2026-01-01T00:05:00.001') }))
      .thenRefused('validation_failed');
  });

  it('counts in the period in which it is recorded, whenever it occurred', () => {
    given(topUp(10), consume(1), timeReaches('2026-03-05'))
      .when(consume(4, { occurred_at: at('2026-01-02') }))
      .leaves({ period: { start: at('2026-03-01'), used: 4n } });
  });
});

describe('an overdraft', () => {
  const inDebt = () => given(terms({ overdraft_limit: 50 }), topUp(10), consume(40));

  it('takes as debt what no grant covers, up to its limit', () => {
    inDebt()
      .leaves({ balance: -30, debt: 30 })
      .when(consume(21))
      .thenRefused('insufficient_credits', { available: -30 });
    inDebt().when(adjust(-21)).thenRefused('insufficient_credits').when(adjust(-20)).then(adjusted(-20));
  });

  it('is repaid first by credits that arrive', () => {
    inDebt()
      .when(topUp(100))
      .leaves({ balance: 70, debt: 0, grants: [{ amount: 100, remaining: 70 }] });
    inDebt().when(adjust(20)).leaves({ balance: -10, debt: 10, grants: [] });
  });
});

describe('auto-replenish', () => {
  const pool = () => given(topUp(100), replenishing(20, 50, { max_per_period: 2 }));
  const replenished = toppedUp(20, { category: 'replenish', actor: 'system' });

  it('tops up once, ahead of a consumption that would go below the threshold', () => {
    pool().when(consume(50)).then(consumed(50)).when(consume(1)).then(replenished, consumed(1));
  });

  it('stops at its limit for the period, and starts again in the next', () => {
    pool()
      .when(consume(60), consume(20), consume(20), consume(0))
      .then(replenished, consumed(60), replenished, consumed(20), consumed(20), consumed(0))
      .when(timeReaches('2026-02-01'), consume(1))
      .then(replenished, consumed(1));
  });

  it('writes nothing if the command would still be refused', () => {
    pool().when(consume(121)).thenRefused('insufficient_credits', { available: 100 }).leaves({ balance: 100 });
  });
});

describe('a balance', () => {
  it('stops at 2^53 − 1', () => {
    const room = Number.MAX_SAFE_INTEGER - 9e15;
    given(...Array(9).fill(topUp(1e15)))
      .when(topUp(room + 1))
      .thenRefused('balance_limit')
      .when(topUp(room))
      .leaves({ balance: Number.MAX_SAFE_INTEGER })
      .when(adjust(1))
      .thenRefused('balance_limit');
  });
});
