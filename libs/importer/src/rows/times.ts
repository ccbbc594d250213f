import type { DateOrder } from '../options';
import { BadValue, Undecided } from './bad-value';

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;
const SPREADSHEET_EPOCH = Date.UTC(1899, 11, 30);
const MAX_LENGTH = 100;

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
/** Hours from UTC. Abbreviations with two meanings, such as CST, IST and BST, are left out. */
const ZONES = new Map(
  Object.entries({
    z: 0,
    ut: 0,
    utc: 0,
    gmt: 0,
    cet: 1,
    cest: 2,
    eet: 2,
    eest: 3,
    jst: 9,
    kst: 9,
    aest: 10,
    aedt: 11,
  }).concat(Object.entries({ edt: -4, est: -5, cdt: -5, mdt: -6, mst: -7, pdt: -7, pst: -8 })),
);

const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const CLOCK =
  /^(.+?)(?:t|,? (?:at )?)(\d{1,2})(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?|(?= ?[ap]\.?m))(?: ?([ap])\.?m\.?)? ?(.*)$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:t?(\d\d)(\d\d)(\d\d)?(\.\d+)?(z|[+-]\d{2,4})?)?$/;
const OFFSET = /^(?:utc|gmt)?([+-])(\d{1,2})(?::?([0-5]\d))?(?: [a-z]+| \(.*\)|\[.*\])?$/;
const YEAR_FIRST = /^(\d{4})([-/.])(\d{1,2})\2(\d{1,2})$/;
const YEAR_LAST = /^(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|(?<!-)\d\d)(?!\d)/;
const DAY_THEN_NAME = /^(\d{1,2})(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,})\.?,?[-/ ]?(\d{4}|\d\d)$/;
const NAME_THEN_DAY = /^([a-z]{3,})\.?[-/ ](\d{1,2})(?:st|nd|rd|th)?,?[-/ ](\d{4}|\d\d)$/;

/**
 * Reads a time as milliseconds since 1970. One with no zone is UTC.
 * `Date.parse` will not do: it takes the machine's zone, guesses the order, and turns February 30 into March.
 */
export function readTime(value: unknown, order: DateOrder | undefined): number {
  const text = typeof value === 'string' || typeof value === 'number' ? tidy(String(value)) : '';
  if (text.length > MAX_LENGTH) throw notATime();
  const time = readText(text, order);
  const year = new Date(time).getUTCFullYear();
  if (!(year >= 1 && year <= 9999)) throw notATime();
  return time;
}

/** Whether a value that was read as `time` says more than its day. Midnight does if it is written out. */
export function hasTimeOfDay(value: unknown, time: number): boolean {
  return time % DAY_MS !== 0 || /\d:\d|\dt\d|\d ?[ap]\.?m\b|^\d{9}/i.test(String(value));
}

/** The order that a value proves its file to use, if it can be read in only one way. */
export function dateOrderShownBy(value: string): DateOrder | undefined {
  const [, first, , second] = YEAR_LAST.exec(tidy(value)) ?? [];
  if (Number(first) > 12 === Number(second) > 12) return undefined;
  return Number(first) > 12 ? 'day-first' : 'month-first';
}

function tidy(value: string): string {
  return value.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').replace('−', '-').replace(WEEKDAY, '');
}

function readText(text: string, order: DateOrder | undefined): number {
  const compact = COMPACT.exec(text);
  // Ten digits are Unix seconds, and thirteen are milliseconds; neither fits this pattern.
  if (compact) {
    const [, year, month, day, hour = '00', minute = '00', second = '00', fraction = '', zone = ''] = compact;
    return readText(`${year}-${month}-${day}t${hour}:${minute}:${second}${fraction}${zone}`, order);
  }
  if (/^\d+([.,]\d+)?$/.test(text)) return readCount(text);

  // The date command and psql's Postgres style put the year after the clock.
  const inOrder = text.replace(/^([a-z]{3} \d{1,2}) (\d\d:[\d:.]+)( [a-z]+)? (\d{4})( [a-z]+)?$/, '$1 $4 $2$3$5');
  const clock = CLOCK.exec(inOrder);
  if (!clock) return readDate(text, order);
  const [, date = '', hours, minutes = '0', seconds = '0', fraction = '', half, zone = ''] = clock;
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59) {
    throw new BadValue('is not a time of day');
  }
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const milliseconds = Number(seconds) * 1000 + Number(fraction.padEnd(3, '0').slice(0, 3));
  return readDate(date, order) + (hour * 60 + Number(minutes) - offsetMinutes(zone)) * MINUTE_MS + milliseconds;
}

/** Unix time in seconds down to nanoseconds, or a spreadsheet's count of days. Its size tells which. */
function readCount(text: string): number {
  const [whole = '', fraction = ''] = text.split(/[.,]/);
  if (Number(whole) >= 20_000 && Number(whole) < 80_000) {
    return SPREADSHEET_EPOCH + Math.round((Number(`${whole}.${fraction}`) * DAY_MS) / 1000) * 1000;
  }
  if (![9, 10, 12, 13, 15, 16, 18, 19].includes(whole.length)) throw notATime();
  const millisecondDigits = whole.length % 3 === 0 ? 12 : 13;
  return Number((whole + fraction).padEnd(millisecondDigits, '0').slice(0, millisecondDigits));
}

function readDate(text: string, order: DateOrder | undefined): number {
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) return midnight(yearFirst[1], Number(yearFirst[3]), yearFirst[4]);
  const dayThenName = DAY_THEN_NAME.exec(text);
  if (dayThenName) return midnight(dayThenName[3], monthNamed(dayThenName[2]), dayThenName[1]);
  const nameThenDay = NAME_THEN_DAY.exec(text);
  if (nameThenDay) return midnight(nameThenDay[3], monthNamed(nameThenDay[1]), nameThenDay[2]);

  const [matched, first, , second, year] = YEAR_LAST.exec(text) ?? [];
  if (matched !== text) throw notATime();
  if (!order && Number(first) !== Number(second)) {
    if (Number(first) > 12 && Number(second) > 12) throw new BadValue('is not a day of the calendar');
    throw new Undecided(
      'could be day-first or month-first, and no date in the file settles it. Say which with --date-order day-first or --date-order month-first',
    );
  }
  return order === 'month-first' ? midnight(year, Number(first), second) : midnight(year, Number(second), first);
}

function monthNamed(name = ''): number {
  const index = MONTHS.findIndex((month) => month.startsWith(name));
  if (index < 0) throw notATime();
  return index + 1;
}

function midnight(year = '', month: number, day = ''): number {
  const century = year.length > 2 ? 0 : Number(year) < 69 ? 2000 : 1900;
  const date = new Date(0);
  date.setUTCFullYear(century + Number(year), month - 1, Number(day));
  if (date.getUTCMonth() !== month - 1) throw new BadValue('is not a day of the calendar');
  return date.getTime();
}

function offsetMinutes(zone: string): number {
  const named = zone === '' ? 0 : ZONES.get(zone);
  if (named !== undefined) return named * 60;
  const [, sign, hours, minutes = '0'] = OFFSET.exec(zone) ?? [];
  if (!sign || Number(hours) > 23) throw new BadValue('has no clear time zone. Write it as an offset, such as +05:30');
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

function notATime(): BadValue {
  return new BadValue('is not a time. Write it like 2026-05-02T08:54:55Z');
}
