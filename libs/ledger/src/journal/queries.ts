import { setTimeout as sleep } from 'node:timers/promises';
import { Database } from '@app/database';
import { refuse } from '@app/domain';
import {
  awaitSealing,
  type Change,
  type ChangeFilter,
  type ChangesHead,
  type Checkpoint,
  type JournalFilter,
  readChanges,
  readChangesHead,
  readCheckpoint,
  readJournal,
  type SealedEvent,
} from '@app/journal';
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

export class ReadChanges extends Query<Change[]> {
  constructor(
    readonly after: number,
    readonly limit: number,
    readonly filter: ChangeFilter = {},
  ) {
    super();
  }
}

@QueryHandler(ReadChanges)
export class ReadChangesHandler implements IQueryHandler<ReadChanges> {
  constructor(private readonly database: Database) {}

  execute({ after, limit, filter }: ReadChanges): Promise<Change[]> {
    return readChanges(this.database.reads, after, limit, filter);
  }
}

type WholeCheckpoint = Checkpoint & { readonly changes: ChangesHead };

export class GetCheckpoint extends Query<WholeCheckpoint> {
  /** With `wait`, the checkpoint covers every write that was acknowledged before the query. */
  constructor(readonly wait = false) {
    super();
  }
}

@QueryHandler(GetCheckpoint)
export class GetCheckpointHandler implements IQueryHandler<GetCheckpoint> {
  constructor(private readonly database: Database) {}

  async execute({ wait }: GetCheckpoint): Promise<WholeCheckpoint> {
    // The change log is read second, so that it has every key, plan and price that those events name.
    return { ...(await this.ofJournal(wait)), changes: await readChangesHead(this.database.reads) };
  }

  private async ofJournal(wait: boolean): Promise<Checkpoint> {
    const { reads: primary, reports } = this.database;
    if (!wait) return readCheckpoint(reports);

    const deadline = performance.now() + MAX_WAIT_MS;
    if (!(await awaitSealing(primary, MAX_WAIT_MS))) throw behind();

    // The journal may be served by a standby, which must have come as far.
    const checkpoint = await readCheckpoint(primary);
    while ((await readCheckpoint(reports)).position < checkpoint.position) {
      if (performance.now() > deadline) throw behind();
      await sleep(POLL_MS);
    }
    return checkpoint;
  }
}

function behind(): Refused {
  return new Refused(refuse('unavailable', 'The journal has not yet caught up with the latest writes'));
}
