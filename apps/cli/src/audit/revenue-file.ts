import { access, constants, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { type FileOptions, MonthlyRevenue, NotUnderstood, type Verified } from '@app/audit';

/** Runs a check of an export, and if it passes, writes the revenue that its events come to. */
export async function withRevenueFile(
  file: string,
  inputs: readonly string[],
  check: (onEvent: FileOptions['onEvent']) => Promise<Verified>,
): Promise<Verified> {
  const cannotWrite = (cause: string): never => {
    throw new NotUnderstood(`Cannot write ${JSON.stringify(file)}: ${cause}.`);
  };
  // Asked first, because the check may take minutes.
  if (file === '' || file === '-') cannotWrite('--revenue needs the name of a file');
  await access(dirname(file), constants.W_OK).catch(() => cannotWrite('its folder is missing or read-only'));
  const [target, ...read] = await Promise.all([file, ...inputs].map(identityOf));
  if (target && read.includes(target)) cannotWrite('it is the export that is being checked');

  const revenue = new MonthlyRevenue();
  const verified = await check((event) => revenue.add(event));
  await writeFile(file, revenue.asCsv()).catch((error: Error) => cannotWrite(error.message));
  return verified;
}

/** The same for any path to one file, and undefined where there is none. */
async function identityOf(path: string): Promise<string | undefined> {
  const found = await stat(path).catch(() => undefined);
  return found && `${found.dev}:${found.ino}`;
}
