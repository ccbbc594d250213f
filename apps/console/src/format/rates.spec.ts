import fc from 'fast-check';
import { parseRate, rateLabel } from './rates';

it.each([
  [300, 1_000_000, '300 a million'],
  [1500, 1000, '1,500 a thousand'],
  [375, 100_000_000, '3.75 a million'],
  [20, 1, '20 each'],
  [0, 1, '0 each'],
  [5, 100, '0.05 each'],
  [7, 3600, '7 per 3,600'],
])('writes and reads %i per %i as %j', (credits, per, label) => {
  expect(rateLabel({ credits, per })).toBe(label);
  expect(parseRate(label)).toEqual({ credits, per });
});

it.each([' 300  Per Million ', '300 per 1,000,000', '300 per 1000000'])('also reads %j', (text) => {
  expect(parseRate(text)).toEqual({ credits: 300, per: 1_000_000 });
});

it.each(['', 'a million', '3,5 each', '-1', '1e3', '3 a dozen', '3 per 0', '3 per 1.5', '0.0000001 a billion'])(
  'does not guess at %j',
  (text) => expect(parseRate(text)).toBeUndefined(),
);

it('keeps the exact value of any rate that is shown and saved again', () => {
  const powersOfTen = fc.nat(15).map((zeros) => 10 ** zeros);
  const anyRate = fc.record({
    credits: fc.oneof(fc.integer({ min: 0, max: 1e15 }), powersOfTen),
    per: fc.oneof(fc.integer({ min: 1, max: 1e15 }), powersOfTen),
  });
  const keepsValue = fc.property(anyRate, (rate) => {
    const { credits, per } = parseRate(rateLabel(rate))!;
    expect(BigInt(credits) * BigInt(rate.per)).toBe(BigInt(rate.credits) * BigInt(per));
  });
  fc.assert(keepsValue, { seed: 1, numRuns: 500 });
});
