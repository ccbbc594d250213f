import { grainFor, withGaps } from './buckets';
import { rangeOf } from './range';

const range = (filters: Record<string, string>) => rangeOf((name) => filters[name], '1994-01-01');

describe('a range', () => {
  it('counts today among its days', () => {
    expect(['today', '7d', '30d', 'all'].map((name) => range({ range: name }).days.from)).toEqual([
      '1994-01-01',
      '1993-12-26',
      '1993-12-03',
      undefined,
    ]);
  });

  it('is 30 days when its link makes no sense', () => {
    expect(range({ range: 'soon', from: '1993-02-30', to: 'x' })).toEqual(range({ range: '30d' }));
  });
});

describe("a chart's buckets", () => {
  it('grow with the range', () => {
    expect(['1993-10-01', '1993-01-01', '1990-01-01'].map((from) => grainFor(from, '1994-01-01'))).toEqual([
      'day',
      'week',
      'month',
    ]);
  });

  it.each([
    ['day', '1992-02-28', '1992-03-01', ['1992-02-28', '1992-02-29', '1992-03-01']],
    ['week', '1993-12-26', '1994-01-03', ['1993-12-20', '1993-12-27', '1994-01-03']],
    ['month', '1993-12-31', '1994-03-01', ['1993-12-01', '1994-01-01', '1994-02-01', '1994-03-01']],
  ] as const)('skip no %s', (grain, from, to, keys) => {
    const buckets = withGaps([{ key: keys[1], consumed: 5, event_count: 1 }], grain, from, to);
    expect(buckets.map(({ key, consumed }) => [key, consumed])).toEqual(
      keys.map((key) => [key, key === keys[1] ? 5 : 0]),
    );
  });

  it('are none for a range that ends before it starts', () => {
    expect(withGaps([], 'day', '1994-01-02', '1994-01-01')).toEqual([]);
  });
});
