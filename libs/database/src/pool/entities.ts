import {
  Column,
  type ColumnOptions,
  type EntityTarget,
  QueryFailedError,
  type Repository,
  TypeORMError,
} from 'typeorm';
import type { Lease } from './lease';

/** A `timestamptz`, as the RFC 3339 text that the pool reads and writes. Told its type, TypeORM would make it a `Date`. */
export const InstantColumn = (options?: ColumnOptions): PropertyDecorator => Column({ ...options, type: 'text' });

/** Lends an entity's repository on this connection, and gives its errors as those of plain SQL are given. */
export async function withRepository<E extends object, T>(
  lease: Lease,
  entity: EntityTarget<E>,
  work: (repository: Repository<E>) => Promise<T>,
): Promise<T> {
  try {
    return await work(lease.runner.manager.getRepository(entity));
  } catch (error) {
    if (error instanceof QueryFailedError) throw lease.failure(error.driverError);
    throw error instanceof TypeORMError && lease.runner.isReleased ? lease.ended() : error;
  } finally {
    if (lease.runner.isTransactionActive) lease.drop('a transaction was left open');
  }
}
