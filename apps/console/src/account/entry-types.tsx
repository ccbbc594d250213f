import type { ReactNode } from 'react';
import type { Entry } from '../api/api';
import { Badge, type Tone } from '../ui/values';

export const ENTRY_TYPES: readonly { type: Entry['type']; label: string; tone: Tone }[] = [
  { type: 'topup', label: 'Top-up', tone: 'good' },
  { type: 'consume', label: 'Consumption', tone: 'plain' },
  { type: 'refund', label: 'Refund', tone: 'accent' },
  { type: 'adjustment', label: 'Adjustment', tone: 'warn' },
  { type: 'expiry', label: 'Expiry', tone: 'bad' },
];

/** For an entry, or any other event of the journal. */
export function TypeBadge({ type, data }: { type: string; data: object }): ReactNode {
  if (type === 'adjustment' && 'entry_id' in data && data.entry_id) return <Badge tone="bad">Reversal</Badge>;
  const known = ENTRY_TYPES.find((entry) => entry.type === type);
  return (
    <Badge tone={known?.tone}>
      <span className="capitalized">{known?.label ?? type.replaceAll('_', ' ')}</span>
    </Badge>
  );
}
