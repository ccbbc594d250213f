import { BINDABLE_SCOPES, MEMBER_SCOPES, type Scope, SCOPES } from '@app/keys';
import type { FieldError } from '../../../plumbing/errors/api-error';
import { Flag, Integer, SomeOf, Text, Time } from '../../../plumbing/input/fields';
import { PageQuery } from '../../../plumbing/input/page-query';
import type { CrossChecked } from '../../../plumbing/input/read';
import { Property } from '../../../plumbing/openapi/property';

export class KeyRequest implements CrossChecked {
  @Text({ description: 'What the key is for.', example: 'backend' })
  name!: string;

  @SomeOf(SCOPES, { description: 'What the key may do.', example: ['credits:consume'] })
  scopes!: Scope[];

  @Text({ optional: true, description: 'Binds the key to this account: its UUID or `external_id`.' })
  account?: string;

  @Text({ optional: true, description: 'Binds it to this member of `account` too: its UUID or `external_id`.' })
  member?: string;

  @Time({ optional: true, description: "When the key stops working, by the ledger's clock." })
  expires_at?: string;

  @Integer({ min: 1, max: 1_000_000, optional: true, description: 'Requests a second, on each replica.' })
  rate_limit?: number;

  crossCheck(): FieldError | undefined {
    if (this.account === undefined) {
      return this.member === undefined ? undefined : { field: 'account', message: 'is required with member' };
    }
    const [holder, allowed]: [string, readonly Scope[]] =
      this.member === undefined ? ['an account', BINDABLE_SCOPES] : ['a member', MEMBER_SCOPES];
    if (this.scopes.every((scope) => allowed.includes(scope))) return undefined;
    return { field: 'scopes', message: `of a key bound to ${holder} may only be ${allowed.join(', ')}` };
  }
}

export class KeysQuery extends PageQuery {
  @Flag({ default: false, description: 'Lists the revoked keys too.' })
  revoked!: boolean;
}

export class Key {
  @Property('uuid', 'The `actor` of the entries that this key makes.') id!: string;
  @Property('text', 'What the key is for.') name!: string;
  @Property({ enum: SCOPES, enumName: 'Scope', isArray: true }, 'What the key may do.') scopes!: readonly Scope[];
  @Property('uuid', 'The one account that a bound key reaches.', { nullable: true }) account_id!: string | null;
  @Property('uuid', 'The one member of that account whom it spends as.', { nullable: true }) member_id!: string | null;
  @Property('integer', 'Requests a second, on each replica.', { nullable: true }) rate_limit!: number | null;
  @Property('time', 'When the key stops working.', { nullable: true }) expires_at!: string | null;
  @Property('time', 'Null for the configured admin key.', { nullable: true }) created_at!: string | null;
  @Property('time', 'When it was revoked.', { nullable: true }) revoked_at!: string | null;
}

export class CreatedKey extends Key {
  @Property('text', 'Shown this once: only its hash is stored.') secret!: string;
}
