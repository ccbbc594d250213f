import { Database } from '@app/database';
import { BY_SYSTEM, inPeriodAt, type Instant, latest, type Wallet } from '@app/domain';
import { readWalletNow } from '@app/projections';
import { Injectable } from '@nestjs/common';
import { accepted, notFound } from '../refused';
import type { Submission } from '../write/submission';
import { Writer } from '../write/writer';

export const CATCH_UP: Submission = { command: { type: 'catch_up' }, origin: BY_SYSTEM };

export interface CurrentWallet {
  readonly wallet: Wallet;
  readonly now: Instant;
}

/** Every read of an account starts here, so that none sees it as it stood before something that is due. */
@Injectable()
export class CurrentWallets {
  constructor(
    private readonly database: Database,
    private readonly writer: Writer,
  ) {}

  /** With nothing due this takes no lock and writes nothing. */
  async get(accountId: string): Promise<CurrentWallet> {
    const stored = await readWalletNow(this.database.reads.prepared, accountId);
    if (!stored) throw notFound(`account ${accountId}`);

    const isDue = stored.due_at !== null && stored.due_at <= stored.now;
    const wallet = isDue ? accepted(await this.writer.submit(accountId, CATCH_UP)).account : stored.wallet;
    const now = latest(stored.now, wallet.recorded_at);
    return { wallet: inPeriodAt(wallet, now), now };
  }
}
