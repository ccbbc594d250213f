import { KeyRecord } from '@app/keys';
import { AccountRecord } from '@app/ledger';

/** The TypeORM entities of every library, for whoever opens the database. */
export const entities = [AccountRecord, KeyRecord];
