import { totalsOf } from './totals';

it('reads the totals off a trial balance, with adjustments net', () => {
  const totals = totalsOf([
    { name: 'issued:plan', debits: 100, credits: 0 },
    { name: 'issued:purchased', debits: 2n ** 53n + 1n, credits: 0 },
    { name: 'consumed', debits: 0, credits: 2n ** 53n },
    { name: 'refunded', debits: 10, credits: 0 },
    { name: 'adjustments', debits: 5, credits: 8 },
    { name: 'expired', debits: 0, credits: 20 },
    { name: 'reversed', debits: 0, credits: 30 },
    { name: 'wallets', debits: 2n ** 53n + 58n, credits: 2n ** 53n + 116n },
  ]);
  expect(totals).toEqual({
    outstanding: 58n,
    issued: 2n ** 53n + 101n,
    refunded: 10n,
    adjusted: -3n,
    consumed: 2n ** 53n,
    expired: 20n,
    reversed: 30n,
  });
});
