import { isRefusal, type Refusal } from '@app/domain';
import type { ApiKey } from '@app/keys';
import { type EntryInput, type Idempotency, type Posted, PostEntries } from '@app/ledger';
import { Injectable } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiHeader } from '@nestjs/swagger';
import { senderOf } from '../../../plumbing/auth/caller';
import { Reach } from '../../../plumbing/auth/reach';
import { ApiError } from '../../../plumbing/errors/api-error';
import { toProblem } from '../../../plumbing/errors/problem';
import { fromRefusal } from '../../../plumbing/errors/to-api-error';
import { requestParameter } from '../../../plumbing/input/parameters';
import { type BatchResult, type BatchResults, MAX_BATCH_ITEMS } from './batch.schemas';

/** A valid command for an account that is still to be found. */
export interface Order {
  account: string;
  idempotency: Idempotency;
  input: EntryInput;
}

const RETURN_MINIMAL = /(^|,)\s*return\s*=\s*"?minimal"?\s*([,;]|$)/i;

/** Whether the caller sent `Prefer: return=minimal`. */
export const PrefersMinimal = (): ParameterDecorator =>
  requestParameter(
    ({ headers }) => RETURN_MINIMAL.test(String(headers.prefer)),
    ApiHeader({ name: 'Prefer', required: false, description: "`return=minimal`: a batch gives only entries' ids." }),
  );

/** Posts many commands so that each stands alone, whether it fails in reading, in reach or in the ledger. */
@Injectable()
export class BatchPoster {
  constructor(
    private readonly commands: CommandBus,
    private readonly reach: Reach,
  ) {}

  async post(key: ApiKey, items: unknown[], read: (item: unknown) => Order, minimal: boolean): Promise<BatchResults> {
    if (items.length > MAX_BATCH_ITEMS) {
      throw new ApiError('too_large', `A batch may have at most ${MAX_BATCH_ITEMS} items, not ${items.length}.`);
    }
    const orders = eachAlone(items, read);
    const names = standing(orders).map(({ account }) => account);
    const find = await this.reach.accounts(key, names);
    const requests = eachAlone(orders, ({ account, idempotency, input }) => ({
      accountId: find(account).id,
      idempotency,
      ...input,
    }));

    const outcomes = await this.commands.execute(new PostEntries(senderOf(key), standing(requests)));
    // With no database, or under overload, nothing gets through, and callers and proxies should see that as a 503.
    if (outcomes[0] && outcomes.every(isUnavailable)) throw fromRefusal(outcomes[0] as Refusal);

    let next = 0;
    const results = requests.map((request) =>
      request instanceof ApiError ? failure(request) : resultOf(outcomes[next++] as Posted | Refusal, minimal),
    );
    return { results };
  }
}

/** Takes each item one step further. An item that fails, now or before, is its error from then on. */
function eachAlone<From, To>(items: (From | ApiError)[], step: (item: From) => To): (To | ApiError)[] {
  return items.map((item) => {
    try {
      return item instanceof ApiError ? item : step(item);
    } catch (error) {
      if (error instanceof ApiError) return error;
      throw error;
    }
  });
}

function isUnavailable(outcome: Posted | Refusal): boolean {
  return isRefusal(outcome) && outcome.code === 'unavailable';
}

function standing<T>(items: (T | ApiError)[]): T[] {
  return items.filter((item): item is T => !(item instanceof ApiError));
}

function resultOf(outcome: Posted | Refusal, minimal: boolean): BatchResult {
  if (isRefusal(outcome)) return failure(fromRefusal(outcome));
  const { entry, replayed } = outcome;
  return minimal ? { status: 201, replayed, id: entry.id } : { status: 201, replayed, entry };
}

function failure(error: ApiError): BatchResult {
  return { status: error.status, error: toProblem(error) };
}
