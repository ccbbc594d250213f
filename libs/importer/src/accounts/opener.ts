import { isLedgerError, type Account, type LedgerClient } from '@app/client';
import { quoted } from '../import-error';
import { inBatches } from '../ledger/batches';
import { fitsInPath } from '../ledger/inquiry';
import { openingBalance } from '../ledger/open-accounts';
import { counted } from '../wording';
import type { AccountRow } from './row';

/** Why one row cannot go in. */
export class Refused extends Error {}

const TERMS = ['plan', 'period_anchor', 'overdraft_limit', 'low_balance_threshold', 'daily_limit'] as const;

/** Opens the account of a row, gives it its balance and makes it a member, as far as each is still to do. */
export class Opener {
  writes = 0;
  private readonly differing = { count: 0, example: '' };
  private unread = 0;

  constructor(private readonly ledger: LedgerClient) {}

  /** Says whether anything was new. Each step looks for itself, so a second run finishes an interrupted row. */
  async apply(row: AccountRow): Promise<boolean> {
    const opened = await this.open(row);
    const account = opened ?? (await this.existing(row));
    const toppedUp = await this.giveBalance(row);
    const joined = account !== undefined && (await this.join(account.id, opened !== undefined, row));
    return opened !== undefined || toppedUp || joined;
  }

  warnings(): string[] {
    const { count, example } = this.differing;
    return [
      count > 0 &&
        `Warning: ${counted(count, 'account')} had been opened with other terms, and kept them: see ${example}.`,
      this.unread > 0 &&
        `Warning: could not check ${counted(this.unread, 'account')} that existed, or add them to organizations. ` +
          'That takes the scopes credits:read and credits:consume.',
    ].filter((warning) => warning !== false);
  }

  private async open({ account }: AccountRow): Promise<Account | undefined> {
    try {
      const opened = await this.ledger.accounts.create(account, { idempotent: true });
      this.writes++;
      return opened;
    } catch (error) {
      if (isLedgerError(error, 'account_exists')) return undefined;
      throw error;
    }
  }

  /** The account that is in this row's place, which must be the same one. Undefined if the key cannot read it. */
  private async existing({ place, name, account: wanted }: AccountRow): Promise<Account | undefined> {
    let found: Account | undefined;
    try {
      found = fitsInPath(name) ? await this.ledger.accounts.get(name) : undefined;
    } catch (error) {
      if (isLedgerError(error, 'not_found')) {
        throw new Refused(
          `account_exists: ${quoted(wanted.external_id)} is the external_id of an account with another id`,
        );
      }
      if (!isLedgerError(error, 'forbidden')) throw error;
    }
    if (!found) return void this.unread++;

    const differs = (field: keyof typeof wanted & keyof Account): boolean =>
      wanted[field] != null && wanted[field] !== found[field];
    const clash = (['external_id', 'kind'] as const).find(differs);
    if (clash) throw new Refused(`account_exists: the ${clash} of ${quoted(name)} is ${quoted(found[clash])}`);
    const term = TERMS.find(differs);
    if (term && this.differing.count++ === 0) this.differing.example = `the ${term} on ${place}`;
    return found;
  }

  private async giveBalance({ name, balance, expires_at, hasMergedExpiry }: AccountRow): Promise<boolean> {
    if (balance === undefined) return false;
    let isNew = false;
    for await (const [, { error, replayed }] of inBatches(this.ledger, [
      {
        item: openingBalance(name, balance, expires_at),
        otherwise: () => (hasMergedExpiry ? [openingBalance(name, balance)] : []),
      },
    ])) {
      if (error?.code === 'idempotency_key_reused')
        throw new Refused('the account already had another opening balance');
      if (error) throw new Refused(`the balance: ${error.code}: ${error.detail}`);
      isNew = !replayed;
    }
    if (isNew) this.writes++;
    return isNew;
  }

  /** A member's limits may have been changed since, or it may have been removed, and neither is undone. */
  private async join(id: string, isNew: boolean, { membership }: AccountRow): Promise<boolean> {
    if (!membership) return false;
    const { organization, allocation } = membership;
    if (!fitsInPath(organization)) throw new Refused(`name the organization ${quoted(organization)} by its id`);
    if (!isNew && !(await this.neverJoined(id, organization))) return false;
    await this.ledger.request('PUT', '/v1/accounts/{account}/members/{member}', {
      path: { account: organization, member: id },
      body: allocation,
    });
    this.writes++;
    return true;
  }

  /** The list of members has none who left, but work that is already done may be charged to anyone who ever joined. */
  private async neverJoined(member: string, organization: string): Promise<boolean> {
    try {
      const { code } = await this.ledger.quote(organization, { amount: 0, overdraw: true, member });
      return code === 'not_a_member';
    } catch (error) {
      if (!isLedgerError(error, 'forbidden')) throw error;
      this.unread++;
      return false;
    }
  }
}
