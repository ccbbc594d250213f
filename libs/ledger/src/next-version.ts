import { refuse } from '@app/domain';
import { Refused } from './refused';

/** The number of a plan's or a price's new version. `expected` is the one that its author saw, with 0 for none. */
export function nextVersion(what: string, latest: number, expected = latest): number {
  if (expected === latest) return latest + 1;
  const found = latest === 0 ? `There is no ${what} yet` : `The ${what} is at version ${latest}`;
  throw new Refused(refuse('version_conflict', `${found}, and the request expects ${expected || 'none'}`));
}
