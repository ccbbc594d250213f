/** A UTC day, as `2026-05-02`. */
export type Day = string;

const DAY_MS = 86_400_000;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

export function dayOf(time: string | number): Day {
  return new Date(time).toISOString().slice(0, 10);
}

export function asDay(text: string | undefined): Day | undefined {
  const valid = text !== undefined && /^[1-9]\d{3}-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text));
  return valid && dayOf(text) === text ? text : undefined;
}

export function addDays(day: Day, days: number): Day {
  return dayOf(Date.parse(day) + days * DAY_MS);
}

export function daysBetween(from: Day, to: Day): number {
  return (Date.parse(to) - Date.parse(from)) / DAY_MS;
}

export function lastInstantOf(day: Day): string {
  return `${day}T23:59:59.999Z`;
}

export function firstOfMonth(day: Day): Day {
  return `${day.slice(0, 8)}01`;
}

export function lastOfMonth(day: Day): Day {
  return addDays(firstOfMonth(addDays(firstOfMonth(day), 31)), -1);
}

export function monthLabel(day: Day): string {
  return `${MONTHS[Number(day.slice(5, 7)) - 1]} ${day.slice(0, 4)}`;
}

/** Takes a time too. */
export function dayLabel(day: Day): string {
  return `${Number(day.slice(8, 10))} ${monthLabel(day)}`;
}

/** Both ends are inclusive, and either may be open. */
export interface Days {
  from?: Day;
  to?: Day;
}

export function daysLabel({ from, to }: Days): string {
  if (from && to) return from === to ? `${dayLabel(from)} UTC` : `${dayLabel(from)} – ${dayLabel(to)} UTC`;
  if (from) return `Since ${dayLabel(from)} UTC`;
  return to ? `Up to ${dayLabel(to)} UTC` : 'All time';
}
