import { Fault, NotUnderstood, parseCheckpoint, rebuild, type Rebuilt } from '@app/audit';
import { sqlState } from '@app/database';
import { readSettings, UserError } from '@app/settings';
import { keepHeapSmall } from '../heap';
import { withFilledDatabase } from '../with-database';
import { threadFrom } from './threads';
import { contents, counted, withStages } from './report';

export async function rebuildReadModels(checkpointText: string | undefined): Promise<void> {
  keepHeapSmall('auditing');
  const rebuilt = await run(checkpointText).catch((error: unknown) => Promise.reject(explained(error as Error)));
  const { tables, repairedAccounts, stuckAccounts, faults, faultCount } = rebuilt;

  console.log(`Replayed ${contents(rebuilt)}.`);
  if (tables.length === 0)
    console.log(faultCount === 0 ? 'Every read model was right.' : 'No read model differed from it.');
  else console.log(`Found differences in ${tables.join(', ')}. Repaired ${counted(repairedAccounts, 'account')}.`);

  for (const { message } of faults) console.error(`Fault: ${message}.`);
  const problems = [
    faultCount > 0 &&
      `The books have ${counted(faultCount, 'fault')} that no rebuild mends${faultCount > faults.length ? `, of which these are the first ${faults.length}` : ''}. The read models now follow the journal as it stands, with any event that broke a rule.`,
    stuckAccounts.length > 0 &&
      `Another transaction keeps ${counted(stuckAccounts.length, 'damaged account')} locked, ${stuckAccounts[0]} first. End it, and rebuild again.`,
  ].filter(Boolean);
  if (problems.length > 0) throw new UserError(problems.join(' '));
}

async function run(checkpointText: string | undefined): Promise<Rebuilt> {
  const checkpoint = checkpointText === undefined ? undefined : parseCheckpoint(checkpointText);
  return withFilledDatabase(readSettings(process.env), ({ background }) =>
    withStages((onProgress) => rebuild(background, { checkpoint, onProgress, threadFrom })),
  );
}

function explained(error: Error): Error {
  if (error instanceof Fault)
    return new UserError(`The journal does not verify, so it is not built on. Fault: ${error.message}.`);
  if (error instanceof NotUnderstood) return new UserError(error.message, 2);
  return sqlState(error) ? new UserError(`The rebuild stopped, and can be run again: ${error.message}.`) : error;
}
