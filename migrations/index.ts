import type { MigrationInterface } from 'typeorm';
import { Journal1790000000001 } from './1790000000001-journal';
import { ReadModels1790000000002 } from './1790000000002-read-models';
import { ApiKeys1790000000003 } from './1790000000003-api-keys';
import { Webhooks1790000000004 } from './1790000000004-webhooks';
import { AccountRules1790000000005 } from './1790000000005-account-rules';
import { Deliveries1790000000006 } from './1790000000006-deliveries';
import { ChangeLog1790000000007 } from './1790000000007-change-log';
import { Revenue1790000000008 } from './1790000000008-revenue';
import { SchemaObjects1790000000009 } from './1790000000009-schema-objects';
import { Growth1790000000010 } from './1790000000010-growth';
import { upgrades } from './1790000000011-upgrades';
import { labels } from './1790000000012-labels';
import { subscriptions } from './1790000000013-subscriptions';
import type { Migration } from './migration';

export type { Index, Migration } from './migration';

/** These need every server stopped, and TypeORM runs them. The list is closed. */
export const offlineMigrations: (new () => MigrationInterface)[] = [
  Journal1790000000001,
  ReadModels1790000000002,
  ApiKeys1790000000003,
  Webhooks1790000000004,
  AccountRules1790000000005,
  Deliveries1790000000006,
  ChangeLog1790000000007,
  Revenue1790000000008,
  SchemaObjects1790000000009,
  Growth1790000000010,
];

/** All that came after those, oldest first. They are applied while the ledger serves. */
export const migrations: Migration[] = [upgrades, labels, subscriptions];
