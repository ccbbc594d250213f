import type { ReactNode } from 'react';
import type { Webhook } from '../api/api';
import { grouped } from '../format/figures';
import { Badge, Text, Time } from '../ui/values';

/** The API counts no further. */
const MOST_COUNTED = 10_000;

export function countLabel(count: number): string {
  return `${grouped(count)}${count < MOST_COUNTED ? '' : '+'}`;
}

/** Messages wait for a moment at a healthy webhook too, so this takes one that was tried in vain. */
export function isFailing({ enabled, health }: Webhook): boolean {
  return enabled && health.pending > 0 && health.last_failure !== null;
}

export function WebhookState({ webhook }: { webhook: Webhook }): ReactNode {
  const { failed } = webhook.health;
  return (
    <span className="badges">
      {!webhook.enabled && <Badge tone="warn">Paused</Badge>}
      {isFailing(webhook) && <Badge tone="bad">Failing</Badge>}
      {failed > 0 && <Badge tone="bad">{countLabel(failed)} failed</Badge>}
      {webhook.enabled && !isFailing(webhook) && failed === 0 && <Badge tone="good">Active</Badge>}
    </span>
  );
}

/** What has not reached the receiver, and why. Nothing if all has. */
export function WebhookBacklog({ health }: { health: Webhook['health'] }): ReactNode {
  const { pending, pending_since, last_failure: failure } = health;
  if (!failure && !pending_since) return null;
  return (
    <p className={failure ? 'hint bad' : 'hint'}>
      {pending_since && (
        <>
          {countLabel(pending)} waiting, since <Time of={pending_since} />.{' '}
        </>
      )}
      {failure && (
        <Text of={failure.status ? `The receiver last answered ${failure.status}.` : `Last error: ${failure.error}`} />
      )}
    </p>
  );
}
