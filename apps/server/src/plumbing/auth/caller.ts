import type { ApiKey } from '@app/keys';
import type { Sender } from '@app/ledger';
import { ApiParam } from '@nestjs/swagger';
import { requestParameter } from '../input/parameters';

/** The `ApiKey` that made the request. */
export const Caller = (): ParameterDecorator => requestParameter((request) => request.key);

export const DESCRIBE_ACCOUNT = ApiParam({ name: 'account', type: String, description: 'Its UUID or `external_id`.' });

/** The `AccountIdentity` that the path's `:account` names. It exists, and the caller's key reaches it. */
export const PathAccount = (): ParameterDecorator => requestParameter((request) => request.account, DESCRIBE_ACCOUNT);

/** The key as the ledger's commands know it. */
export function senderOf({ id, account_id, member_id }: ApiKey): Sender {
  return { actor: id, bound: account_id !== null, member: member_id ?? undefined };
}
