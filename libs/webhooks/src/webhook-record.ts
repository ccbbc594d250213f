import { InstantColumn } from '@app/database';
import type { Instant } from '@app/domain';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { MessageType } from './message';

/** What is selected by default is what the API shows. */
@Entity('webhooks')
export class WebhookRecord {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') url!: string;
  @Column('text', { array: true }) events!: MessageType[];
  @Column('boolean') enabled!: boolean;
  @InstantColumn() created_at!: Instant;
  @Column('text', { select: false }) secret?: string;
  /** The journal has been queued for it up to here. */
  @Column('bigint', { select: false }) position?: number;
  @InstantColumn({ nullable: true, select: false }) resumed_at?: Instant | null;
}
