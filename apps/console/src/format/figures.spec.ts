import { compact, grouped, parseWhole, signed } from './figures';

it('writes every digit, past 2^53 too', () => {
  expect([0, -0, 1200, 2n ** 53n + 1n].map(grouped)).toEqual(['0', '0', '1,200', '9,007,199,254,740,993']);
  expect([5, 0, -1200].map(signed)).toEqual(['+5', '0', '−1,200']);
});

it('keeps the labels of an axis short', () => {
  expect([950, 1250, 4.5e9, 1.2e16].map(compact)).toEqual(['950', '1.25K', '4.5B', '1.2e16']);
});

it.each(['1500', '1,500', ' 1 500 ', '1\u202f500'])('reads %j as 1500', (text) => {
  expect(parseWhole(text)).toBe(1500n);
});

it.each(['', '1.500', '1,5', '15,00', '0,500', '-5', '1e3', '0x10', '12 credits'])('does not guess at %j', (text) => {
  expect(parseWhole(text)).toBeUndefined();
});
