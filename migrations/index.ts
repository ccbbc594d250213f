import type { MigrationInterface } from 'typeorm';

/** Every migration, oldest first. TypeORM wants each class's name to end in its timestamp. */
export const migrations: (new () => MigrationInterface)[] = [];
