export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const iso = (time: number) => new Date(time).toISOString();
export const isoOrNever = (time: number) => (time === Infinity ? null : iso(time));
export const midnightBefore = (time: number) => Math.floor(time / DAY) * DAY;
export const dayOf = (time: number) => iso(time).slice(0, 10);
export const monthOf = (time: number) => `${iso(time).slice(0, 7)}-01`;

export function mondayOf(time: number): string {
  return new Date(time).getUTCDay() === 1 ? dayOf(time) : mondayOf(time - DAY);
}

function addMonths(anchor: number, months: number): number {
  const date = new Date(anchor);
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + months];
  const lastDay = new Date(Date.UTC(year, month + 1, 0)).getUTCDate();
  return Date.UTC(year, month, Math.min(date.getUTCDate(), lastDay)) + (anchor - midnightBefore(anchor));
}

export function periodAround(anchor: number, time: number) {
  let months = 0;
  while (addMonths(anchor, months) > time) months--;
  while (addMonths(anchor, months + 1) <= time) months++;
  return { start: addMonths(anchor, months), end: addMonths(anchor, months + 1) };
}
