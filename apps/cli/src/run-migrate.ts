import { migrateDatabase } from '@app/database';
import type { Settings } from '@app/settings';

export async function runMigrate(settings: Settings, servingRole?: string): Promise<void> {
  const applied = await migrateDatabase(settings, servingRole, console.error);
  console.log(applied.length > 0 ? `Applied ${applied.join(', ')}.` : 'The tables are up to date.');
  if (servingRole !== undefined) console.log(`The role "${servingRole}" may serve.`);
}
