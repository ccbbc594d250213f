import { type Database, distribute } from '@app/database';
import { seal } from '@app/journal';
import type { Settings } from '@app/settings';

async function sealAll({ writes }: Database): Promise<void> {
  let sealed: number;
  do sealed = await seal(writes);
  while (sealed > 0);
}

export async function runDistribute(settings: Settings, wanted?: number): Promise<void> {
  const { shards, workers, already } = await distribute(settings, {
    shards: wanted,
    sealAll,
    onTable: (name, done, total) => console.error(`Table ${done + 1} of ${total}: ${name}`),
  });
  const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? '' : 's'}`;
  console.log(
    `The ledger is ${already ? 'already' : 'now'} distributed: ${counted(shards, 'shard')}, ${counted(workers, 'worker')}.`,
  );
}
