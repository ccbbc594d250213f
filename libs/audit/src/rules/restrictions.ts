import type { Credits } from '@app/domain';
import type { Book, Grant, Restriction } from './book';
import { freeIn, inBurnOrder, unrestricted } from './grant-lists';
import { itemsOf } from './sorted';

/** The price or the model by which restricted grants judge a spend. None allows a spend that has neither. */
export type Subject = string | undefined;

export function allows({ only_for }: Grant, subject: Subject): boolean {
  return !only_for || (subject !== undefined && only_for.some((name) => fits(name, subject)));
}

/** The grants with free credits that a spend may take, in burn order. */
export function openTo(book: Book, subject: Subject): Iterable<Grant> {
  const restrictions = restrictionsFor(book, subject);
  return restrictions.length === 0 ? unrestricted(book) : inBurnOrder(unrestricted(book), grantsOf(restrictions));
}

/** The free restricted credits that allow a spend. It may stop counting at `enough`. */
export function allowedFor(book: Book, subject: Subject, enough: Credits): Credits {
  const restrictions = restrictionsFor(book, subject);
  const most = Math.max(0, ...restrictions.map(({ free }) => free));
  if (restrictions.length <= 1 || most >= enough) return most;
  // A grant may be under several of the names.
  let allowed = 0;
  for (const grant of grantsOf(restrictions)) if ((allowed += freeIn(grant)) >= enough) break;
  return allowed;
}

/** It goes through the account's names, or through those that could fit, whichever are fewer. */
function restrictionsFor({ restrictions }: Book, subject: Subject): Restriction[] {
  if (!restrictions || subject === undefined) return [];
  const names =
    restrictions.size <= subject.length
      ? [...restrictions.keys()].filter((name) => fits(name, subject))
      : [subject, ...Array.from({ length: subject.length + 1 }, (_, end) => `${subject.slice(0, end)}*`)];
  return names.flatMap((name) => restrictions.get(name) ?? []);
}

function grantsOf(restrictions: readonly Restriction[]): Iterable<Grant> {
  return inBurnOrder(...restrictions.map(({ grants }) => itemsOf(grants)));
}

function fits(name: string, subject: string): boolean {
  return name === subject || (name.endsWith('*') && subject.startsWith(name.slice(0, -1)));
}
