import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Scope } from './scopes';

@Entity('api_keys')
export class KeyRecord {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') secret_hash!: string;
  @Column('text') name!: string;
  @Column('text', { array: true }) scopes!: Scope[];
  @Column('uuid', { nullable: true }) account_id!: string | null;
  @Column('uuid', { nullable: true }) member_id!: string | null;
  @Column('integer', { nullable: true }) rate_limit!: number | null;
  @Column('timestamptz', { nullable: true }) expires_at!: Date | null;
  @Column('timestamptz') created_at!: Date;
  @Column('timestamptz', { nullable: true }) revoked_at!: Date | null;
}
