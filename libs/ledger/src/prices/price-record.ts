import type { Price } from '@app/domain';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** One version of a price. */
@Entity('price_versions')
export class PriceRecord implements Price {
  @PrimaryColumn('text') name!: string;
  @PrimaryColumn('integer') version!: number;
  @Column('json') rates!: Price['rates'];
  @Column('json', { nullable: true }) tiers!: Required<Price>['tiers'];
  @Column('text', { nullable: true }) markup_percent!: string | null;
}
