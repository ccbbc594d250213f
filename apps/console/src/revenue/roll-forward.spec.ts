import { rollForward } from './roll-forward';

const row = (key: string, currency: string, figures: object) => ({
  ...{ key, currency, opening: 0, paid: 0, earned: 0, expired: 0, reversed: 0, adjusted: 0, closing: 0 },
  ...figures,
});

const REPORT = [
  row('1992-12-01', 'USD', { paid: 900, closing: 900 }),
  row('1993-01-01', 'JPY', { paid: 7, earned: 7 }),
  row('1993-01-01', 'USD', { opening: 900, earned: 800, expired: 100 }),
  row('1993-12-01', 'USD', { paid: 2n ** 53n + 1n, reversed: 2, adjusted: 3, closing: 2n ** 53n - 4n }),
];

it('totals the last 12 months of one currency, from the first opening to the last closing', () => {
  const { months, total } = rollForward(REPORT, 'USD', '1993-12-31');
  expect(months.map(({ key }) => Number(key.slice(5, 7)))).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
  expect(total).toEqual({
    opening: 900,
    paid: 2n ** 53n + 1n,
    earned: 800n,
    expired: 100n,
    reversed: 2n,
    adjusted: 3n,
    closing: 2n ** 53n - 4n,
  });
});

it("starts a year at the currency's first month", () => {
  expect(rollForward(REPORT, 'USD', '1993-12-31', '1992').months).toEqual([REPORT[0]]);
  expect(rollForward(REPORT, 'JPY', '1993-12-31', '1992').months).toEqual([]);
});
