import { creditsDialect } from '../credits/dialect';
import { recoupDialect } from '../recoup/dialect';
import type { Dialect } from './dialect';
import { problemDialect } from './problem';

/** The first whose prefix fits is spoken, so the published APIs come before the native one. */
export const DIALECTS: Dialect[] = [recoupDialect, creditsDialect, problemDialect];

export function dialectOf(path: string): Dialect {
  return DIALECTS.find(({ prefix }) => path.startsWith(prefix)) ?? problemDialect;
}
