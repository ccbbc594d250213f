/** The scopes that a key bound to one member may have. */
export const MEMBER_SCOPES = ['credits:read', 'credits:consume'] as const;

/** The scopes that a key bound to one account may have. */
export const BINDABLE_SCOPES = [...MEMBER_SCOPES, 'credits:write'] as const;

export const SCOPES = [...BINDABLE_SCOPES, 'credits:issue', 'audit', 'admin'] as const;

export type Scope = (typeof SCOPES)[number];

/** `admin` includes every scope, and `audit` includes `credits:read`. No other scope includes another. */
export function allows({ scopes }: { scopes: readonly Scope[] }, needed: Scope): boolean {
  return scopes.includes(needed) || scopes.includes('admin') || (needed === 'credits:read' && scopes.includes('audit'));
}
