import { InstantColumn } from '@app/database';
import type { AccountKind, Instant } from '@app/domain';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Who an account is. The write path adds and changes these rows with its events, so the entity is only read. */
@Entity('accounts')
export class ProfileRecord {
  @PrimaryColumn('uuid') id!: string;
  @Column('text', { nullable: true }) external_id!: string | null;
  @Column('text') kind!: AccountKind;
  @Column('text', { nullable: true }) name!: string | null;
  @Column('text', { nullable: true }) email!: string | null;
  @InstantColumn() created_at!: Instant;
}
