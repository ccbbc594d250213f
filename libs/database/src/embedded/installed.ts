import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join } from 'node:path';

/** PostgreSQL opens only the files of its own major version, and released data folders have this one. */
export const MAJOR = '18';

/** Where Debian, Red Hat and Homebrew put a version's programs, without adding them to the PATH. */
const PACKAGED = [
  `/usr/lib/postgresql/${MAJOR}/bin`,
  `/usr/pgsql-${MAJOR}/bin`,
  `/opt/homebrew/opt/postgresql@${MAJOR}/bin`,
  `/usr/local/opt/postgresql@${MAJOR}/bin`,
];

/** Where builds keep their extensions, seen from the programs. */
const LIBRARIES = ['../lib', '../lib/postgresql', '../lib64/pgsql'];

/**
 * The folders of the installed PostgreSQLs that have pg_trgm, those on the PATH first. A data folder whose accounts are
 * indexed with it could take no new account under any other.
 */
export function installedFolders(path = process.env.PATH ?? ''): string[] {
  const programs = [...path.split(delimiter).filter(isAbsolute), ...PACKAGED].map((bin) => join(bin, 'postgres'));
  const folders = programs.filter(existsSync).map((program) => dirname(realpathSync(program)));
  return [...new Set(folders)].filter(hasTrigrams);
}

function hasTrigrams(bin: string): boolean {
  return LIBRARIES.some((lib) => ['so', 'dylib'].some((ending) => existsSync(join(bin, lib, `pg_trgm.${ending}`))));
}
