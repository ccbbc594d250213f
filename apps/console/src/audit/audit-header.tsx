import type { ReactNode } from 'react';
import { TabbedHeader } from '../ui/page';

export function AuditHeader(): ReactNode {
  return (
    <TabbedHeader
      title="Audit"
      tabs={{ '/audit/journal': 'Journal', '/audit/changes': 'Changes', '/audit/trial-balance': 'Trial balance' }}
    />
  );
}
