import { normaliseBound, normaliseTime } from './time';

describe('reading a time', () => {
  it.each([
    ['2026-05-02T08:54:55Z', '2026-05-02T08:54:55.000Z'],
    ['2026-05-02t08:54:55.02z', '2026-05-02T08:54:55.020Z'],
    ['2026-05-02T08:54:55.999999999Z', '2026-05-02T08:54:55.999Z'],
    ['2026-05-02T00:30:00+13:45', '2026-05-01T10:45:00.000Z'],
    ['2024-02-29T23:00:00-01:00', '2024-03-01T00:00:00.000Z'],
    ['0001-01-01T00:00:00Z', '0001-01-01T00:00:00.000Z'],
    ['9999-12-31T23:59:59.999Z', '9999-12-31T23:59:59.999Z'],
  ])('takes %s as %s', (given, utc) => {
    expect(normaliseTime(given)).toBe(utc);
  });

  it.each([
    '2026-02-29T00:00:00Z',
    '2026-04-31T00:00:00Z',
    '2026-13-01T00:00:00Z',
    '2026-05-00T00:00:00Z',
    '2026-05-02T24:00:00Z',
    '2026-05-02T08:54:55',
    '2026-05-02T08:54Z',
    '2026-05-02T08:54:55+0200',
    '2026-05-02T08:54:55Z\n',
    '2026-05-02',
    '0001-01-01T00:00:00+00:01',
    '9999-12-31T23:59:59-00:01',
    1777712095,
  ])('refuses %j', (given) => {
    expect(normaliseTime(given)).toBeUndefined();
  });

  it('lets a date stand for its whole day', () => {
    expect(normaliseBound('2026-05-02', 'from')).toBe('2026-05-02T00:00:00.000Z');
    expect(normaliseBound('2026-05-02', 'to')).toBe('2026-05-02T23:59:59.999Z');
    expect(normaliseBound('2026-02-30', 'to')).toBeUndefined();
    expect(normaliseBound('0000-12-31', 'from')).toBeUndefined();
  });
});
