import type { ApiKey } from '@app/keys';
import type { AccountIdentity } from '@app/ledger';
import type { Reach } from '../../plumbing/auth/reach';
import { invalid } from '../../plumbing/errors/api-error';
import { Text } from '../../plumbing/input/fields';

/** Every route under /v1/credits/ answers for the key's own account. */
export class OwnAccountQuery {
  @Text({ optional: true, description: "The account's UUID or `external_id`. A key bound to an account needs none." })
  account_id?: string;
}

export function ownAccount(reach: Reach, key: ApiKey, query: OwnAccountQuery): Promise<AccountIdentity> {
  const reference = query.account_id ?? key.account_id;
  if (reference === null) throw invalid('account_id', 'is required, because this key is not bound to an account');
  return reach.account(key, reference);
}
