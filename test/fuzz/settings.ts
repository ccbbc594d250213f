import { setting } from '../support';

export const SEED = setting('FUZZ_SEED', 1);
/** Multiplies the number of requests and files. */
export const SCALE = setting('FUZZ_SCALE', 1);

jest.setTimeout(SCALE * 120_000);
