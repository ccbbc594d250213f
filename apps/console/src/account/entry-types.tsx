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
export function TypeBadge({ type }: { type: string }): ReactNode {
  const known = ENTRY_TYPES.find((entry) => entry.type === type);
  return (
    <Badge tone={known?.tone}>
      <span className="capitalized">{known?.label ?? type.replaceAll('_', ' ')}</span>
    </Badge>
  );
}
