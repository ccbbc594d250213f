import type { Entry } from '@app/domain';
import { OwnAccountQuery } from '../credits/own-account';
import { Integer } from '../../plumbing/input/fields';
import { Property } from '../../plumbing/openapi/property';

const nullable = true;

export class RoughyHistoryQuery extends OwnAccountQuery {
  @Integer({ min: 1, max: 200, default: 50, description: 'The most entries to return.' })
  limit!: number;

  @Integer({ max: Number.MAX_SAFE_INTEGER, default: 0, description: 'How many of the newest entries to skip.' })
  offset!: number;
}

export class RoughyEntry {
  @Property('uuid', "The entry's id.") id!: string;

  @Property({ enum: ['topup', 'refund', 'adjustment', 'expiry', 'consume_asset'] }, 'A consumption is `consume_asset`.')
  type!: string;

  @Property('integer', 'The change to the balance.') delta!: number;
  @Property('uuid', 'What a consumption paid for.', { nullable }) asset_id!: string | null;
  @Property('text', 'The invoice behind a top-up.', { nullable }) stripe_invoice_id!: string | null;
  @Property('time', "The entry's `recorded_at`.") created_at!: string;
}

export function roughyEntry(entry: Entry): RoughyEntry {
  return {
    id: entry.id,
    type: entry.type === 'consume' ? 'consume_asset' : entry.type,
    delta: entry.delta,
    asset_id: entry.type === 'consume' ? entry.asset_id : null,
    stripe_invoice_id: entry.type === 'topup' ? entry.stripe_invoice_id : null,
    created_at: entry.recorded_at,
  };
}

export class RoughyHistory {
  @Property([RoughyEntry], 'Last recorded first.') items!: RoughyEntry[];
  @Property('integer', 'The entries of all pages.') total!: number;
  @Property('integer', 'As asked for.') limit!: number;
  @Property('integer', 'As asked for.') offset!: number;
}
