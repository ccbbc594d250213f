import type { ApiKey } from '@app/keys';
import { Injectable } from '@nestjs/common';
import { ApiError } from '../errors/api-error';

export interface ReachedAccount {
  id: string;
  external_id: string | null;
  kind: 'user' | 'organization';
}

/** Finds accounts on behalf of a key. */
@Injectable()
export class Reach {
  /** The account with this UUID or external id. A bound key cannot tell another's account from none: both are 403. */
  account(key: ApiKey, reference: string): Promise<ReachedAccount> {
    if (key.account_id !== null) throw new ApiError('forbidden', 'This key reaches only its own account.');
    throw new ApiError('not_found', `There is no account ${JSON.stringify(reference)}.`);
  }
}
