import type { Credits, Draw, LedgerEvent } from '@app/domain';
import { type Book, type Sources, sum } from './book';
import { keep, recall } from './records';

/** What an event's draws leave of `amount` joins the queue of debts. */
export function runUp(
  book: Book,
  { version }: LedgerEvent,
  amount: Credits,
  draws: readonly Draw[],
  consumption?: string,
): void {
  const owed = amount - sum(draws);
  if (owed === 0) return;
  book.debts.push({ version, consumption, owed });
  book.debt += owed;
}

/** What is still owed of the debt that the event with this version ran up. */
export function owedOf(book: Book, version: number): Credits {
  return book.debts.findLast((debt) => debt.version === version)?.owed ?? 0;
}

export function cancel(book: Book, version: number, amount: Credits): void {
  const at = book.debts.findLastIndex((debt) => debt.version === version);
  const debt = book.debts[at];
  if (debt && (debt.owed -= amount) === 0) book.debts.splice(at, 1);
  book.debt -= amount;
}

/** Oldest first. Each part is noted as a late draw of the spend whose debt it repays, which a refund will undo. */
export function repay(book: Book, sources: Sources, draws: readonly Draw[]): void {
  const left = draws.map((draw) => ({ ...draw })).reverse();
  let repaid = 0;
  for (const debt of book.debts) {
    const parts: Draw[] = [];
    for (let draw; debt.owed > 0 && (draw = left.at(-1));) {
      const amount = Math.min(debt.owed, draw.amount);
      parts.push({ grant_id: draw.grant_id, amount });
      debt.owed -= amount;
      if ((draw.amount -= amount) === 0) left.pop();
    }
    book.shortfalls.find(({ version }) => version === debt.version)?.draws.push(...parts);
    if (debt.consumption !== undefined) addDraws(book, sources, debt.consumption, parts);
    if (debt.owed > 0) break;
    repaid += 1;
  }
  book.debts.splice(0, repaid);
  book.debt -= sum(draws);
}

function addDraws(book: Book, sources: Sources, id: string, draws: readonly Draw[]): void {
  const consumption = recall(book, sources, 'consumption', id);
  if (consumption) keep(book, sources, 'consumption', id, { ...consumption, draws: [...consumption.draws, ...draws] });
}
