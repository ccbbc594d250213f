import { refuse } from '@app/domain';
import { Injectable } from '@nestjs/common';
import type { Outcome, Submission } from '../write/submission';
import { Writer } from '../write/writer';
import { Shares } from './shares';

const CROWDED = refuse('unavailable', 'Too many commands from bound keys are waiting. Try again shortly');

/** Keeps bound keys to their share of the write queue. A command counts until it is decided, even if its caller hangs up. */
@Injectable()
export class FairWriter extends Writer {
  /** At most half of the room that an account has in the queue, and half of the queue. */
  private readonly customers = new Shares({ key: 2_000, account: 5_000, all: 10_000 });

  override submit(accountId: string, submission: Submission): Promise<Outcome> {
    const { command, sender } = submission;
    if (!sender?.bound) return super.submit(accountId, submission);

    const customer = { key: sender.actor, account: accountId };
    if (this.customers.take(customer, 1)) {
      return super.submit(accountId, submission).finally(() => this.customers.giveBack(customer, 1));
    }
    this.emit('answered', command.type, 'unavailable');
    return Promise.resolve(CROWDED);
  }
}
