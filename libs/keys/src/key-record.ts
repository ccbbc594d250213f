import { InstantColumn } from '@app/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Scope } from './scopes';

@Entity('api_keys')
export class KeyRecord {
  @PrimaryColumn('uuid') id!: string;
  @Column('text', { select: false }) secret_hash?: string;
  @Column('text') name!: string;
  @Column('text', { array: true }) scopes!: readonly Scope[];
  @Column('uuid', { nullable: true }) account_id!: string | null;
  @Column('uuid', { nullable: true }) member_id!: string | null;
  @Column('integer', { nullable: true }) rate_limit!: number | null;
  @InstantColumn({ nullable: true }) expires_at!: string | null;
  @InstantColumn() created_at!: string;
  @InstantColumn({ nullable: true }) revoked_at!: string | null;
}
