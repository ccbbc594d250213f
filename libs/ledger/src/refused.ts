import { isRefusal, type Refusal, refuse } from '@app/domain';

/** How a refusal leaves a command or query handler. */
export class Refused extends Error {
  override readonly name = 'Refused';

  constructor(readonly refusal: Refusal) {
    super(refusal.detail);
  }
}

export function accepted<T extends object>(outcome: T | Refusal): T {
  if (isRefusal(outcome)) throw new Refused(outcome);
  return outcome;
}

export function notFound(what: string): Refused {
  return new Refused(refuse('not_found', `There is no ${what}`));
}

/** For a question that needs what an upgrade has yet to fill. */
export function stillUpgrading(what: string): Refused {
  return new Refused(
    refuse('unavailable', `${what} has to wait until the upgrade has read the older entries. Try again later`),
  );
}
