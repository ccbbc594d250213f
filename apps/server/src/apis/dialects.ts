import type { Dialect } from '../plumbing/errors/dialect';
import { problemDialect } from '../plumbing/errors/problem';
import { creditsDialect } from './credits/dialect';
import { recoupDialect } from './recoup/dialect';

/** The first whose prefix fits is spoken, so the published APIs come before the native one. */
export const DIALECTS: readonly Dialect[] = [recoupDialect, creditsDialect, problemDialect];
