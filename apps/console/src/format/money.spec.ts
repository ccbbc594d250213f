import { majorUnits, moneyLabel, parseMinorUnits } from './money';

it.each([
  [104_900, 'USD', '1,049.00 USD', '1049.00'],
  [-5, 'EUR', '−0.05 EUR', '-0.05'],
  [4900, 'JPY', '4,900 JPY', '4900'],
  [4900, 'KWD', '4.900 KWD', '4.900'],
  [2n ** 53n + 1n, 'USD', '90,071,992,547,409.93 USD', '90071992547409.93'],
])('writes %s minor units of %s', (amount, currency, label, plain) => {
  expect([moneyLabel({ amount, currency }), majorUnits({ amount, currency })]).toEqual([label, plain]);
});

it.each([
  ['49', 2, 4900n],
  ['19.99', 2, 1999n],
  ['1,049.5', 2, 104_950n],
  ['4,900', 0, 4900n],
  ['1.005', 3, 1005n],
  ['1.005', 2, undefined],
  ['1.500', 2, undefined],
  ['49.5', 0, undefined],
  ['49,50', 2, undefined],
  ['-1', 2, undefined],
  ['$5', 2, undefined],
  ['1.2.3', 2, undefined],
])('reads %j, with %i decimals, as %s', (text, decimals, minor) => {
  expect(parseMinorUnits(text, decimals)).toBe(minor);
});
