import { randomBytes } from 'node:crypto';
import { runSql } from '../support';

/** Runs the statements that a refusal advises, under a name of this test's own, and returns the URL to use then. */
export async function followSchemaAdvice(databaseUrl: string, message: string): Promise<string> {
  const url = new URL(databaseUrl);
  [url.username, url.password] = [`role_${randomBytes(6).toString('hex')}`, randomBytes(12).toString('hex')];
  const statements = message
    .slice(message.indexOf('CREATE ROLE'))
    .replaceAll('credit_ledger', url.username)
    .replace('…', url.password)
    .replace('…', url.pathname.slice(1));
  await runSql(databaseUrl, statements);
  return url.href;
}
