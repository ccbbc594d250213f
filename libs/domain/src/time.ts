/** A time in UTC with milliseconds, as `toISOString` writes it. In this form, text order is time order. */
export type Instant = string;

/** A UTC day, as `YYYY-MM-DD`. */
export type Day = string;

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export function plus(instant: Instant, milliseconds: number): Instant {
  return new Date(Date.parse(instant) + milliseconds).toISOString();
}

export function latest(a: Instant, b: Instant): Instant {
  return a > b ? a : b;
}

export function dayOf(instant: Instant): Day {
  return instant.slice(0, 10);
}

export function daysBetween(from: Day, to: Day): number {
  return (Date.parse(to) - Date.parse(from)) / DAY;
}

export function startOfMonth(instant: Instant): Instant {
  return `${instant.slice(0, 7)}-01T00:00:00.000Z`;
}

export function startOfNextDay(instant: Instant): Instant {
  return plus(`${dayOf(instant)}T00:00:00.000Z`, DAY);
}

export function monthNumber(instant: Instant): number {
  return Number(instant.slice(0, 4)) * 12 + Number(instant.slice(5, 7));
}

/** Counts calendar months, whatever the day of the month. */
export function monthsBetween(from: Instant, to: Instant): number {
  return monthNumber(to) - monthNumber(from);
}

/** Keeps the day and the time of day, but for a month too short to have that day, which gives its last. */
export function plusMonths(instant: Instant, months: number): Instant {
  const date = new Date(instant);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months + 1, 0);
  date.setUTCDate(Math.min(day, date.getUTCDate()));
  return date.toISOString();
}
