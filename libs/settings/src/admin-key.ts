import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { ensureSecretFile } from './secret-file';
import { MIN_ADMIN_KEY_LENGTH, type Settings } from './settings';
import { UserError } from './user-error';

export interface AdminKey {
  secret: string;
  /** Where a generated key is kept; undefined when LEDGER_ADMIN_KEY gave it. */
  file?: string;
}

export function adminKeyFile(settings: Settings): string {
  return join(settings.dataDir, 'admin-key');
}

/** LEDGER_ADMIN_KEY, or else the key generated once into the data folder. */
export function ensureAdminKey(settings: Settings): AdminKey {
  if (settings.adminKey) return { secret: settings.adminKey };

  const file = adminKeyFile(settings);
  const secret = ensureSecretFile(file, () => `sk_${randomBytes(24).toString('hex')}`);
  if (secret.length < MIN_ADMIN_KEY_LENGTH) {
    throw new UserError(`The admin key in ${file} is too short. Delete the file to have a new key generated.`);
  }
  return { secret, file };
}
