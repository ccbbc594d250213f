import { DAY, type Day, dayOf, plus } from '@app/domain';
import { firstInstant } from '@app/projections';

/** A numbered page of the last so many days, today included, or without `days` of all time. */
export interface WindowPage {
  readonly days?: 1 | 7 | 30;
  readonly offset: number;
  readonly limit: number;
}

export function firstDayOf({ days }: WindowPage, today: Day): Day | undefined {
  return days && dayOf(plus(firstInstant(today), (1 - days) * DAY));
}
