import type { ApiKey } from '@app/keys';
import { Shares } from '@app/ledger';

export const MIB = 1024 * 1024;

const BACKEND_BYTES = 32 * MIB;

/** The bytes of the bodies being read or worked on. Parsed, they take several times as much memory. */
export class BodyBudget {
  private backend = 0;
  /** Bound keys are in customers' hands, so they have a budget apart, of which one key can hold a single full batch. */
  private readonly customers = new Shares({ key: 8 * MIB, account: 16 * MIB, all: 32 * MIB });

  /** Takes nothing, and says so, if there is no room. */
  take({ id, account_id }: ApiKey, bytes: number): boolean {
    if (account_id !== null) return this.customers.take({ key: id, account: account_id }, bytes);
    if (this.backend + bytes > BACKEND_BYTES) return false;
    this.backend += bytes;
    return true;
  }

  giveBack({ id, account_id }: ApiKey, bytes: number): void {
    if (account_id === null) this.backend -= bytes;
    else this.customers.giveBack({ key: id, account: account_id }, bytes);
  }
}
