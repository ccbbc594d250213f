import type { Credits, Draw } from '@app/domain';
import { type Book, type Sources, sum } from './book';
import { takeLast } from './grants';
import { type Consumption, keep, recall } from './records';

// A consumption may have drawn on any number of grants. So its record has only the last page of its draws, which is all
// that a small refund or a repayment reads and writes.

const PAGE = 16;

/** Keeps the consumption with these draws added, and says whether its record is new. */
export function addDraws(
  book: Book,
  sources: Sources,
  id: string,
  consumption: Consumption,
  draws: readonly Draw[],
): boolean {
  for (const draw of draws) {
    if (consumption.draws.length === PAGE) {
      keep(book, sources, 'draws', `${id} ${consumption.earlierPages++}`, consumption.draws.splice(0));
    }
    consumption.draws.push(draw);
    consumption.drawn += draw.amount;
  }
  return keep(book, sources, 'consumption', id, consumption);
}

/** Keeps the consumption with `amount` taken off the end of its draws, and gives those parts, last first. */
export function undoDraws(book: Book, sources: Sources, id: string, consumption: Consumption, amount: Credits): Draw[] {
  const parts = takeLast(consumption.draws, amount);
  for (let wanted = amount - sum(parts); wanted > 0 && consumption.earlierPages > 0;) {
    consumption.draws = recall(book, sources, 'draws', `${id} ${--consumption.earlierPages}`) ?? [];
    const more = takeLast(consumption.draws, wanted);
    parts.push(...more);
    wanted -= sum(more);
  }
  consumption.drawn -= amount;
  keep(book, sources, 'consumption', id, consumption);
  return parts;
}
