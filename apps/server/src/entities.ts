import { KeyRecord } from '@app/keys';

/** The TypeORM entities of every library, for whoever opens the database. */
export const entities = [KeyRecord];
