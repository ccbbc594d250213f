import { ApiParam } from '@nestjs/swagger';
import { requestParameter } from '../input/parameters';

/** The `ApiKey` that made the request. */
export const Caller = (): ParameterDecorator => requestParameter((request) => request.key);

/** The `ReachedAccount` that the path's `:account` names. It exists, and the caller's key reaches it. */
export const PathAccount = (): ParameterDecorator =>
  requestParameter(
    (request) => request.account,
    ApiParam({ name: 'account', type: String, description: "The account's UUID or `external_id`." }),
  );
