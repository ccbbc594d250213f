import { allows, type ApiKey, type Scope } from '@app/keys';
import { ApiError } from '../errors/api-error';

/** Who may call a route: anyone, any valid key, a key with this scope, or a key with one of these. */
export type Access = 'public' | 'any-key' | Scope | readonly Scope[];

export function scopesOf(access: Access): readonly Scope[] {
  return access === 'public' || access === 'any-key' ? [] : [access].flat();
}

export function closedToMember(): ApiError {
  return new ApiError('forbidden', "A member's key reaches only that member's own spending, holds, balance and usage.");
}

/** Refuses a key that has none of the scopes. */
export function requireScope(key: ApiKey, ...scopes: readonly Scope[]): void {
  if (scopes.some((scope) => allows(key, scope))) return;
  throw new ApiError('forbidden', `This needs a key with the scope ${scopes.join(' or ')}.`);
}
