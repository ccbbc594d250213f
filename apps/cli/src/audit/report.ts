import type { Stage, Verified } from '@app/audit';
import { type Progress, progressBar } from '../progress';

const STAGES: Record<Stage, [label: string, unit: string]> = {
  checking: ['Checking', 'events'],
  replaying: ['Replaying', 'events'],
  repairing: ['Repairing', 'accounts'],
};

/** Shows a bar for each stage of the work in turn, and leaves none behind. */
export async function withStages<T>(
  work: (onProgress: (stage: Stage, done: number, total: number) => void) => Promise<T>,
): Promise<T> {
  let current: { stage: Stage; bar: Progress } | undefined;
  try {
    return await work((stage, done, total) => {
      if (current?.stage !== stage) current = { stage, bar: progressBar(...STAGES[stage]) };
      current.bar.update(done, total);
    });
  } finally {
    current?.bar.clear();
  }
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

export function contents({ events, accounts }: Verified): string {
  return `${counted(events, 'event')} of ${counted(accounts, 'account')}`;
}
