// Plays seeded random sequences on the real service and on the naive ledger in ./naive, and compares the two.
// MODEL_RUNS sets the number of sequences, and MODEL_SEED the seed of the first; the others count up from it.
// To replay a failure: MODEL_SEED=<its seed> MODEL_RUNS=1 npx jest test/model/model
import { afterPlaying } from '.';
import { setting } from '../support';
import { checkVerifyAndRebuild } from './books';
import { OUTCOMES } from './naive/outcomes';

const STEPS = 320;
const DEFAULT_RUNS = 2;

const firstSeed = setting('MODEL_SEED', 1);
const seeds = Array.from({ length: setting('MODEL_RUNS', DEFAULT_RUNS) }, (_, i) => firstSeed + i);
const reached = new Set<string>();

describe('the service and a naive model of the contract', () => {
  it.each(seeds)(
    'agree on every answer and read, and the journal rebuilds the same books (seed %i)',
    (seed) =>
      afterPlaying(seed, STEPS, async (ledger, database, { world }) => {
        world.reached.forEach((outcome) => reached.add(outcome));
        await checkVerifyAndRebuild(ledger, database);
      }),
    300_000,
  );

  // A single sequence, as when a failure is replayed, need not reach everything.
  (seeds.length >= DEFAULT_RUNS ? it : it.skip)('were taken through every refusal and every rare turn', () => {
    expect(OUTCOMES.filter((outcome) => !reached.has(outcome))).toEqual([]);
  });
});
