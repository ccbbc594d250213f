import { join } from 'node:path';
import { awaitedLater } from '../database/cursor';
import { Thread } from '../thread';
import type { Line } from './lines';

export interface Batch {
  readonly lines: Line[];
  /** Every line is known to be an event that has its hash. */
  readonly intact: boolean;
}

/** Batches on their way, so that neither thread waits for the other. */
const AHEAD = 8;

/** Past line `from`, a second thread checks the hashes. That takes a tenth or more off the first thread's CPU time. */
export async function* vouched(batches: AsyncGenerator<Line[]>, from = Infinity): AsyncGenerator<Batch> {
  let thread: Thread<string[], boolean> | undefined;
  let isOver = false;
  const next = async (): Promise<Batch | undefined> => {
    const { done, value: lines } = (await batches.next()) as IteratorResult<Line[], undefined>;
    if (done || isOver) return undefined;
    if ((lines[0]?.number ?? 0) > from) thread ??= new Thread(join(__dirname, 'intact.thread.js'));
    return { lines, intact: (await thread?.ask(lines.map(({ text }) => text))) ?? false };
  };
  const ahead: Promise<Batch | undefined>[] = [];
  try {
    for (;;) {
      while (ahead.length < (thread ? AHEAD : 1)) ahead.push(awaitedLater(next()));
      const batch = await ahead.shift();
      if (!batch) return;
      yield batch;
    }
  } finally {
    isOver = true;
    // Not waited for: it queues behind the reads ahead, and a pipe may be silent.
    void awaitedLater(batches.return(undefined));
    await thread?.end();
  }
}
