import type { ChangesHead } from '@app/journal';
import { ChangeLog } from '../changes/change-log';
import { Fault, NotUnderstood } from '../fault';
import { type Line, linesOf } from './lines';
import { parseChange } from './parse-line';

/** Checks an export of the change log, and throws the first `Fault` in it. */
export async function readChangesFile(bytes: AsyncIterable<Buffer>, kept?: ChangesHead): Promise<ChangeLog> {
  const log = new ChangeLog(kept);
  const add = ({ number, text }: Line): void => {
    const change = parseChange(text);
    if (typeof change !== 'string') log.add(change);
    else if (log.head.number > 0 || /^\{\s*"number"/.test(text)) {
      throw new Fault({ change: log.head.number + 1 }, `line ${number} of the change log ${change}`);
    } else {
      throw new NotUnderstood(
        `This is not the change log as "credit-ledger export --changes" writes it: line ${number} ${change}.`,
      );
    }
  };
  for await (const lines of linesOf(bytes)) lines.forEach(add);
  return log.finish();
}
