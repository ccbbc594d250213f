import { InstantColumn } from '@app/database';
import type { Credits, Instant } from '@app/domain';
import { Column, Entity, PrimaryColumn, VirtualColumn } from 'typeorm';

/** One version of a plan. */
@Entity('plan_versions')
export class PlanRecord {
  @PrimaryColumn('integer') id!: number;
  @Column('text') code!: string;
  @VirtualColumn('bigint', {
    query: (plan) => `SELECT count(*) FROM plan_versions WHERE code = ${plan}.code AND id <= ${plan}.id`,
  })
  version!: number;
  @Column('text', { nullable: true }) name!: string | null;
  @Column('bigint') monthly_credits!: Credits;
  @Column('bigint') daily_credits!: Credits;
  @Column('bigint') weekly_credits!: Credits;
  @Column('jsonb', { nullable: true }) only_for!: string[] | null;
  @Column('boolean') is_pro!: boolean;
  @Column('bigint') rollover_limit!: Credits;
  @InstantColumn() changed_at!: Instant;
}
