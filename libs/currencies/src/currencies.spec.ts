import { CURRENCY_CODES, currencyCoded } from './index';

it.each([
  ['xcg', 2],
  ['XAD', 2],
  ['ANG', 2],
  ['JPY', 0],
  ['KWD', 3],
  ['XYZ', undefined],
])('gives %s a minor unit of %s places', (code, digits) => {
  expect(currencyCoded(code)?.digits).toBe(digits);
});

// If an update of the package drops one, add it to the withdrawn currencies.
it('knows the 179 currencies that the releases took, and the two since', () => {
  expect(CURRENCY_CODES).toHaveLength(181);
});
