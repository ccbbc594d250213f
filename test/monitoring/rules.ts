import { load } from 'js-yaml';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const RULES_FILE = join(__dirname, '../../monitoring/alerts.yml');

export const RULES: { alert: string; expr: string }[] = (load(readFileSync(RULES_FILE, 'utf8')) as any).groups.flatMap(
  ({ rules }: any) => rules,
);
