import type { Scope } from './scopes';

/** A key as the API shows it: all but its secret. */
export interface ApiKey {
  readonly id: string;
  readonly name: string;
  readonly scopes: readonly Scope[];
  /** The one account that a bound key reaches. */
  readonly account_id: string | null;
  /** The one member of that account whom the key spends as. */
  readonly member_id: string | null;
  /** Requests a second. */
  readonly rate_limit: number | null;
  readonly expires_at: string | null;
  /** Null for the configured admin key, which is not stored. */
  readonly created_at: string | null;
  readonly revoked_at: string | null;
}

/** The same on every replica and after the secret is changed, so its entries always have one `actor`. */
export const ADMIN_KEY_ID = '00000000-0000-4000-8000-000000000001';

export const ADMIN_KEY: ApiKey = {
  id: ADMIN_KEY_ID,
  name: 'admin',
  scopes: ['admin'],
  account_id: null,
  member_id: null,
  rate_limit: null,
  expires_at: null,
  created_at: null,
  revoked_at: null,
};
