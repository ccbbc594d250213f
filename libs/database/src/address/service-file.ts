import { UserError } from '@app/settings';
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** The parameters under `[name]` in libpq's service file. Of one that is given twice, the first counts. */
export function readService(name: string, env: NodeJS.ProcessEnv): Map<string, string> {
  const files = [env.PGSERVICEFILE ?? join(homedir(), '.pg_service.conf')];
  if (env.PGSYSCONFDIR) files.push(join(env.PGSYSCONFDIR, 'pg_service.conf'));

  const section = files
    .flatMap((file) => (existsSync(file) ? readFileSync(file, 'utf8').split(/^\s*(?=\[)/m) : []))
    .find((text) => text.startsWith(`[${name}]`));
  if (!section) throw new UserError(`The database's service "${name}" is not in ${files.join(' or ')}.`);
  const lines = [...section.matchAll(/^\s*(\w+)=(.*)/gm)].reverse();
  return new Map(lines.map(([, parameter = '', value = '']) => [parameter, value.trimEnd()]));
}
