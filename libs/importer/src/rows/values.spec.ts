import { Undecided } from './bad-value';
import { readInteger } from './numbers';
import { readTime } from './times';

describe('a number', () => {
  it.each([
    '1200',
    '+1200',
    '1200.0',
    '1200,00',
    '1,200.00',
    '1.200,00',
    '1 200',
    '1\u00a0200',
    '1\u202f200,0',
    "1'200",
    '1.2e3',
    '1.200E+03',
    '1,2E+03',
    '１２００',
    '1200 credits',
    '$1200',
    '1.200,00 €',
    'USD 1,200.00',
    1200,
  ])('reads %j as 1200', (text) => expect(readInteger(text, undefined)).toBe(1200n));

  it.each(['-1200', '−1200', '(1200)', '1200-', '-1,200.0', '-$1200', '$-1200', '($1,200.00)'])(
    'reads %j as -1200',
    (text) => {
      expect(readInteger(text, undefined)).toBe(-1200n);
    },
  );

  it('keeps every digit', () => {
    expect(readInteger('9,007,199,254,740,993', undefined)).toBe(9007199254740993n);
    expect(readInteger('12,34,567', undefined)).toBe(1234567n);
  });

  it.each(['0.5', '0,500', '1200.5', '1.0000000000000000001', '1e-1', 1.5])('refuses the fraction %j', (text) => {
    expect(() => readInteger(text, undefined)).toThrow('not a whole number');
  });

  it.each(['NaN', 'n/a', '#DIV/0!', 'ABC 12', '0x10', '1,2,3', '12 34', '--1', '.', '1k', true])(
    'refuses %j',
    (text) => {
      expect(() => readInteger(text, undefined)).toThrow('not a number');
    },
  );

  it('refuses what a spreadsheet has rounded', () => {
    expect(() => readInteger('1.23457E+11', undefined)).toThrow('rounded');
  });

  it('needs the decimal mark to read 1.000', () => {
    expect(() => readInteger('1.000', undefined)).toThrow(Undecided);
    expect([readInteger('1.000', 'point'), readInteger('1.000', 'comma')]).toEqual([1n, 1000n]);
  });
});

describe('a time', () => {
  const iso = (value: unknown, order?: 'day-first' | 'month-first') => new Date(readTime(value, order)).toISOString();

  it.each([
    '2026-03-04T17:06:00Z',
    '2026-03-04 17:06',
    '2026-03-04 17:06:00+00',
    '2026-03-04 09:06:00.000000-08',
    '2026-03-04T22:36:00+05:30',
    '2026-03-04T18:06:00+0100',
    '2026-03-04 17:06:00 UTC',
    '2026-03-04 17:06:00 +0000 UTC',
    '2026-03-04T18:06:00+01:00[Europe/Paris]',
    '2026/3/4 5:06 PM',
    '20260304T170600Z',
    '20260304170600',
    '4 March 2026 17:06',
    '04-Mar-26 17:06',
    'March 4th, 2026 at 5:06\u202fp.m.',
    'Mar 4, 2026, 12:06:00 PM EST',
    'Wed, 04 Mar 2026 17:06:00 GMT',
    'Wed Mar  4 17:06:00 UTC 2026',
    'Wed Mar 04 09:06:00 2026 PST',
    'Wed Mar 04 2026 18:06:00 GMT+0100 (Central European Standard Time)',
    '1772643960',
    '1772643960.0',
    '1772643960000',
    '1772643960000000',
    '1772643960000000000',
    1772643960,
    '46085.7125',
  ])('reads %j', (text) => expect(iso(text)).toBe('2026-03-04T17:06:00.000Z'));

  it('follows the order of day and month', () => {
    expect(iso('04/03/2026 17:06', 'day-first')).toBe('2026-03-04T17:06:00.000Z');
    expect(iso('3/4/26 5:06 PM', 'month-first')).toBe('2026-03-04T17:06:00.000Z');
    expect(() => iso('04/03/2026')).toThrow(Undecided);
  });

  it('knows midnight from noon', () => {
    expect([iso('2026-03-04 12:00 AM'), iso('2026-03-04 12 pm')]).toEqual([
      '2026-03-04T00:00:00.000Z',
      '2026-03-04T12:00:00.000Z',
    ]);
  });

  it('reads Unix times of the last century, and cuts what is finer than a millisecond', () => {
    expect([iso('749458803'), iso('749458803000')]).toEqual(['1993-10-01T07:00:03.000Z', '1993-10-01T07:00:03.000Z']);
    expect(iso('2026-03-04T17:06:59.9999Z')).toBe('2026-03-04T17:06:59.999Z');
  });

  it.each([
    ['2026-02-30', 'not a day of the calendar'],
    ['2026-13-01', 'not a day of the calendar'],
    ['2026-03-04 25:00', 'not a time of day'],
    ['2026-03-04 13:00 PM', 'not a time of day'],
    ['2026-03-04 10:00 IST', 'no clear time zone'],
    ['1.77264E+12', 'not a time'],
    ['yesterday', 'not a time'],
    ['2026', 'not a time'],
    ['17:06', 'not a time'],
  ])('refuses %j', (text, cause) => expect(() => iso(text)).toThrow(cause));
});
