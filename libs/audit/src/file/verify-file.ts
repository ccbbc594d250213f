import { FIRST_CHECKPOINT, type SealedEvent } from '@app/journal';
import { accountKey } from '../account-key';
import type { KeptCheckpoint } from '../checkpoint';
import { Fault, NotUnderstood } from '../fault';
import { JournalCheck, type Verified } from '../journal/journal-check';
import { type Line, linesOf } from './lines';
import { parseEvent } from './parse-line';
import { readChangesFile } from './read-changes';
import { type Batch, vouched } from './vouched-lines';

export interface FileOptions {
  readonly checkpoint?: KeptCheckpoint;
  /** An export of the change log. Without it, plans, prices and actors are taken on trust. */
  readonly changes?: AsyncIterable<Buffer>;
  /** Is given each event once it has passed. A later one may still be a fault. */
  readonly onEvent?: (event: SealedEvent) => void;
  /** Past this line, a second thread checks the hashes. It needs the built code. */
  readonly threadFrom?: number;
}

/** An export that failed leaves an empty file too. */
const EMPTY = `The journal is empty, so nothing was verified. Export it again, or if the ledger has no events yet, add --checkpoint 0:${FIRST_CHECKPOINT.digest}`;

/** Checks a whole-journal export, and throws the first `Fault` in it. */
export async function verifyFile(
  bytes: AsyncIterable<Buffer>,
  { checkpoint, changes, onEvent, threadFrom }: FileOptions = {},
): Promise<Verified> {
  if (checkpoint?.changes && !changes) {
    throw new NotUnderstood(
      'This checkpoint also covers the change log. Add --changes FILE, or give only its POSITION:DIGEST.',
    );
  }
  const log = changes && (await readChangesFile(changes, checkpoint?.changes));
  const check = new JournalCheck({ kept: checkpoint, log });
  const batches = vouched(linesOf(bytes), threadFrom);
  try {
    for await (const { lines, intact } of batches) {
      for (const line of lines) {
        const event = intact ? (JSON.parse(line.text) as SealedEvent) : parseEvent(line.text);
        if (typeof event === 'string') throw unreadable(check, line, event);
        if (event.position !== check.nextPosition)
          throw await outOfPlace(check, event, line, linesAfter(line, lines, batches));
        check.addSealed(event, intact);
        onEvent?.(event);
      }
    }
    if (check.events === 0 && checkpoint?.position !== 0) throw new NotUnderstood(EMPTY);
    return check.finish({ mayBeCut: true });
  } finally {
    check.close();
  }
}

async function* linesAfter(line: Line, batch: Line[], later: AsyncIterable<Batch>): AsyncGenerator<Line> {
  yield* batch.slice(batch.indexOf(line) + 1);
  for await (const { lines } of later) yield* lines;
}

function unreadable({ nextPosition }: JournalCheck, { number, text }: Line, problem: string): Error {
  if (nextPosition > 1 || /^\{\s*"position"/.test(text))
    return new Fault({ position: nextPosition }, `line ${number} ${problem}`);
  return new NotUnderstood(
    `This is not the journal as "credit-ledger export" writes it, one event a line: line ${number} ${problem}.`,
  );
}

/** Reads on, to tell an event that was moved from one that was removed, and to learn whose it was. */
async function outOfPlace(
  check: JournalCheck,
  found: SealedEvent,
  line: Line,
  rest: AsyncIterable<Line>,
): Promise<Fault> {
  const position = check.nextPosition;
  const instead = `line ${line.number} holds position ${found.position} instead`;
  if (found.position < position) {
    return new Fault({ position, account_id: found.account_id }, `${instead}, so an event was repeated or reordered`);
  }

  // Until a second position is skipped, an account that skips a version must own the missing event.
  let owner: string | undefined;
  let unbroken = position + 1;
  let oneAccount = check.accountCount === (check.versionOf(found.account_id) > 0 ? 1 : 0);
  let versionsFollow = true;
  const versions = new Map<string, number>();
  const note = ({ position: at, account_id, version }: SealedEvent): void => {
    oneAccount &&= account_id === found.account_id;
    if (!oneAccount && (owner !== undefined || at !== unbroken)) return;
    const follows = version === (versions.get(accountKey(account_id)) ?? check.versionOf(account_id)) + 1;
    versions.set(accountKey(account_id), version);
    versionsFollow &&= follows;
    if (at !== unbroken) return;
    if (!follows) owner ??= account_id;
    unbroken += 1;
  };

  note(found);
  for await (const { number, text } of rest) {
    const event = parseEvent(text);
    if (typeof event === 'string') break;
    if (event.position === position) {
      return new Fault(event, `it is out of order: it stands on line ${number}, and ${instead}`);
    }
    note(event);
  }
  const hint =
    oneAccount && versionsFollow ? '. An export made with --account cannot be verified: export the whole journal' : '';
  return new Fault({ position, account_id: owner }, `it is missing: ${instead}${hint}`);
}
