import { setTimeout as sleep } from 'node:timers/promises';
import { Database } from '@app/database';
import { refuse } from '@app/domain';
import { type Checkpoint, type JournalFilter, readCheckpoint, readJournal, type SealedEvent } from '@app/journal';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Refused } from '../refused';

const MAX_WAIT_MS = 5_000;
const POLL_MS = 25;

export class ReadJournal extends Query<SealedEvent[]> {
  constructor(
    readonly after: number,
    readonly limit: number,
    readonly filter: JournalFilter = {},
  ) {
    super();
  }
}

@QueryHandler(ReadJournal)
export class ReadJournalHandler implements IQueryHandler<ReadJournal> {
  constructor(private readonly database: Database) {}

  execute({ after, limit, filter }: ReadJournal): Promise<SealedEvent[]> {
    return readJournal(this.database.reports, after, limit, filter);
  }
}

export class GetCheckpoint extends Query<Checkpoint> {
  /** With `wait`, the checkpoint covers every write that was acknowledged before the query. */
  constructor(readonly wait = false) {
    super();
  }
}

@QueryHandler(GetCheckpoint)
export class GetCheckpointHandler implements IQueryHandler<GetCheckpoint> {
  constructor(private readonly database: Database) {}

  async execute({ wait }: GetCheckpoint): Promise<Checkpoint> {
    const { reads: primary, reports } = this.database;
    if (!wait) return readCheckpoint(reports);

    // What has committed is either sealed or in `unsealed` by now. Later writes get higher ids and are not waited for.
    const deadline = Date.now() + MAX_WAIT_MS;
    const [newest] = await primary.query<{ id: number | null }>('SELECT max(id) AS id FROM unsealed');
    await until(
      deadline,
      async () => (await primary.query('SELECT FROM unsealed WHERE id <= $1 LIMIT 1', [newest?.id])).length === 0,
    );

    // The journal may be served by a standby, which must have come as far.
    const checkpoint = await readCheckpoint(primary);
    await until(deadline, async () => (await readCheckpoint(reports)).position >= checkpoint.position);
    return checkpoint;
  }
}

async function until(deadline: number, holds: () => Promise<boolean>): Promise<void> {
  while (!(await holds())) {
    if (Date.now() > deadline)
      throw new Refused(refuse('unavailable', 'The journal has not yet caught up with the latest writes'));
    await sleep(POLL_MS);
  }
}
