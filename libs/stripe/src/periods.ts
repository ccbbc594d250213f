/** In seconds since 1970, as Stripe gives it. */
export interface Period {
  readonly start: number;
  readonly end: number;
}

/** All or part of a month, or of a billing period that is shorter than one. */
export interface Month extends Period {
  /** How much of it, up to 1. */
  readonly share: number;
}

/** On the month's last day where it is short, as Stripe bills. */
export function plusMonths(time: number, months: number): number {
  const date = new Date(time * 1000);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months);
  if (date.getUTCDate() !== day) date.setUTCDate(0);
  return date.getTime() / 1000;
}

export function instantOf(time: number): string {
  return new Date(time * 1000).toISOString();
}

/** Divides `period` by the months of a billing period, which is the one that it lies in or one nearby. */
export function monthsOf(period: Period, billing: Period): Month[] {
  const boundary = boundariesOf(billing);
  let number = 0;
  while (boundary(number) > period.start) number -= 1;

  const months: Month[] = [];
  for (; boundary(number) < period.end; number++) {
    const [from, to] = [boundary(number), boundary(number + 1)];
    const [start, end] = [Math.max(from, period.start), Math.min(to, period.end)];
    if (start < end) months.push({ start, end, share: (end - start) / (to - from) });
  }
  return months;
}

function boundariesOf({ start, end }: Period): (number: number) => number {
  if (end < plusMonths(start, 1)) return (number) => start + number * (end - start);

  // A period from February 28 to May 31 is billed on the 31st, which only its end shows.
  let months = 1;
  while (plusMonths(end, -months) > start) months += 1;
  const anchor = plusMonths(end, -months) === start ? end : start;
  return (number) => plusMonths(anchor, number);
}
