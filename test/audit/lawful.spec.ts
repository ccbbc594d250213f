// LAWFUL_RUNS sets the number of histories, and LAWFUL_SEED the seed of the first.
import { setting } from '../support';
import { verifyLines } from './support/journal';
import { randomHistory } from './support/random-history';

const seeds = Array.from({ length: setting('LAWFUL_RUNS', 8) }, (_, n) => setting('LAWFUL_SEED', 1) + n);

it.each(seeds)("passes what the ledger's rules write, with the change log and without (seed %i)", async (seed) => {
  const { events, changes } = randomHistory(seed, 250);
  await expect(verifyLines(events, changes)).resolves.toMatchObject({ events: events.length });
  await expect(verifyLines(events)).resolves.toMatchObject({ events: events.length });
});
