import { type ChangesHead, type Checkpoint, FIRST_CHECKPOINT, nextCheckpoint, type SealedEvent } from '@app/journal';
import type { ChangeLog } from '../changes/change-log';
import { Fault, type Place } from '../fault';
import { checkEvent, type FoundEvent } from './check-event';
import { Heads } from './heads';

/** What a journal that verifies holds. */
export interface Verified {
  readonly events: number;
  readonly accounts: number;
  readonly checkpoint: Checkpoint;
  /** Where the change log ends, if it was checked too. */
  readonly changes?: ChangesHead;
}

/** Checks a journal one event at a time, wherever it is read from. Each method throws the first `Fault` it meets. */
export class JournalCheck {
  readonly heads = new Heads();
  checkpoint = FIRST_CHECKPOINT;
  private events = 0;

  /** `kept` is a checkpoint that the journal must pass through. */
  constructor(
    private readonly kept?: Checkpoint,
    private readonly log?: ChangeLog,
  ) {
    this.compareWithKept({ position: 0 });
  }

  get nextPosition(): number {
    return this.checkpoint.position + 1;
  }

  /** The caller has seen to it that the event is at `nextPosition`, since only it can say why one is not. */
  addSealed(event: SealedEvent): void {
    this.addUnsealed(event);
    this.checkpoint = nextCheckpoint(this.checkpoint, event.hash);
    this.compareWithKept(event);
  }

  /** For what follows the last sealed event. */
  addUnsealed(event: FoundEvent): void {
    this.heads.advance(event.account_id, (head) => checkEvent(head, event));
    this.events += 1;
  }

  finish(): Verified {
    if (this.kept && this.kept.position > this.checkpoint.position) {
      throw new Fault(
        { position: this.nextPosition },
        `it is missing: the journal ends at position ${this.checkpoint.position}, short of the checkpoint at ${this.kept.position}, so its tail was cut`,
      );
    }
    return { events: this.events, accounts: this.heads.size, checkpoint: this.checkpoint, changes: this.log?.head };
  }

  private compareWithKept({ position, account_id }: Place): void {
    const { kept, checkpoint } = this;
    if (kept?.position !== checkpoint.position || kept.digest === checkpoint.digest) return;
    throw new Fault(
      { position, account_id },
      `the digest here is ${checkpoint.digest}, not the checkpoint's, so this event or an earlier one, of any account, was rewritten`,
    );
  }
}
