import type { ReactNode } from 'react';
import { TabbedHeader } from '../ui/page';

export function SettingsHeader(): ReactNode {
  return (
    <TabbedHeader
      title="Settings"
      tabs={{
        '/settings/keys': 'Keys',
        '/settings/plans': 'Plans',
        '/settings/prices': 'Prices',
        '/settings/webhooks': 'Webhooks',
      }}
    />
  );
}
