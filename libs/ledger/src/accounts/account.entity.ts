import type { AccountKind } from '@app/domain';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Who an account is. It lies outside the journal, so that a name or an email can be erased. */
@Entity('accounts')
export class AccountRecord {
  @PrimaryColumn('uuid')
  id!: string;

  @Column('text', { nullable: true })
  external_id!: string | null;

  @Column('text')
  kind!: AccountKind;

  @Column('text', { nullable: true })
  name!: string | null;

  @Column('text', { nullable: true })
  email!: string | null;

  @Column('timestamptz')
  created_at!: Date;
}
