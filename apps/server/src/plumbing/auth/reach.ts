import type { ApiKey } from '@app/keys';
import { AccountDirectory, type AccountIdentity } from '@app/ledger';
import { Injectable } from '@nestjs/common';
import { ApiError } from '../errors/api-error';
import { closedToMember } from './access';

/** Finds accounts, by UUID or external id, on behalf of a key. */
@Injectable()
export class Reach {
  constructor(private readonly directory: AccountDirectory) {}

  async account(key: ApiKey, name: string): Promise<AccountIdentity> {
    return reached(key, name, await this.directory.find(name));
  }

  /** Looks all the names up at once. The function returned gives the account of one of them, or throws its error. */
  async accounts(key: ApiKey, names: string[]): Promise<(name: string) => AccountIdentity> {
    const found = await this.directory.findAll(names);
    return (name) => reached(key, name, found.get(name));
  }

  /** Refuses a member's key that names anyone else, whether or not they exist. */
  async checkMember({ member_id }: ApiKey, name: string): Promise<void> {
    if (member_id !== null && (await this.directory.idOf(name)) !== member_id) throw closedToMember();
  }
}

/** A bound key cannot tell another's account from none: both are 403. */
function reached({ account_id }: ApiKey, name: string, account: AccountIdentity | undefined): AccountIdentity {
  if (account_id !== null && account?.id !== account_id) {
    throw new ApiError('forbidden', 'This key reaches only its own account.');
  }
  if (!account) throw new ApiError('not_found', `There is no account ${JSON.stringify(name)}.`);
  return account;
}
