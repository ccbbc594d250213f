// Changes one figure of one event in the model test's journals, and in denser ones, mends every hash and sum, and asks `verify`. What it
// passes must be a history that commands could have made. MUTATION_RUNS sets the number of journals, MUTATION_SEED the
// seed of the first, MUTATION_STEPS their length, and MUTATIONS the forgeries tried on each.
import { Fault } from '@app/audit';
import Ajv from 'ajv';
import { afterPlaying } from '../model';
import { setting } from '../support';
import { createDice } from '../support/dice';
import { readWholeJournal, rehashed, verifyLines } from './support/journal';
import { mutate } from './support/mutations';
import { randomHistory } from './support/random-history';
import { type Admits, commandsCouldMake } from './support/rerun';

const STEPS = setting('MUTATION_STEPS', 100);
const MUTATIONS = setting('MUTATIONS', 100);
const seeds = Array.from({ length: setting('MUTATION_RUNS', 1) }, (_, n) => setting('MUTATION_SEED', 1) + n);

const ROUTES: Record<string, string> = {
  open_account: 'post ',
  change_terms: 'patch /{account}',
  topup: 'post /{account}/topups',
  consume: 'post /{account}/consumptions',
  refund: 'post /{account}/refunds',
  adjustment: 'post /{account}/adjustments',
  expiry: 'post /{account}/expiries',
  hold: 'post /{account}/holds',
  change_hold: 'patch /{account}/holds/{id}',
  capture: 'post /{account}/holds/{id}/capture',
  allocate: 'put /{account}/members/{member}',
};

/** Holds a command's figures to the ranges that the ledger publishes for its request. */
function admittedBy({ paths, components }: any): Admits {
  const ajv = new Ajv({ strict: false, validateFormats: false, allErrors: true, logger: false });
  const validators = new Map(
    Object.entries(ROUTES).map(([type, route]) => {
      const [method, path] = route.split(' ');
      const { schema } = paths[`/v1/accounts${path}`][method!].requestBody.content['application/json'];
      return [type, ajv.compile({ ...schema, components })];
    }),
  );
  return ({ type, terms, ...body }) => {
    // The range of a percent in a string is not in its schema.
    if (Number(terms?.discount_percent) > 100) return false;
    const validate = validators.get(type);
    validate?.({ ...body, ...terms });
    // An amount that is left out stands for all that there is, which may be more than can be written.
    const couldBeLeftOut = (path: string) => /^\/(amount|delta)$/.test(path) && (body.grant_id ?? body.entry_id);
    return !validate?.errors?.some(
      ({ keyword, instancePath }) =>
        /^m..imum$/.test(keyword) && !(couldBeLeftOut(instancePath) && Math.abs(body.amount ?? body.delta) > 1e15),
    );
  };
}

/** A last line of another account, since a file may be cut within the work of its last line. */
function bystander({ data, ...opening }: any): any {
  const terms = { plan: null, overdraft_limit: 0, low_balance_threshold: null, auto_replenish: null };
  return {
    ...opening,
    account_id: '00000000-0000-4000-8000-0000000000ff',
    data: { schema: 1, actor: data.actor, kind: 'user', external_id: null, period_anchor: data.period_anchor, terms },
  };
}

const counts = { tried: 0, caught: 0 };
const missed = new Map<string, number>();

afterAll(() => {
  const most = [...missed].sort((a, b) => b[1] - a[1]).map(([figure, count]) => `${figure} ${count}`);
  process.stderr.write(`verify caught ${counts.caught} of ${counts.tried} forgeries. Lawful: ${most.join(', ')}\n`);
});

async function tryForgeries(seed: number, { events, changes }: { events: any[]; changes: any[] }, admits: Admits) {
  const accounts = events.filter(({ version }) => version === 1).map(({ account_id }) => account_id);
  const historyOf = (id: string, journal = events) => journal.filter(({ account_id }) => account_id === id);
  const allCouldBeMade = (journal: any[], prepared?: number) =>
    accounts.every((id) => commandsCouldMake(historyOf(id, journal), changes, admits, prepared));
  const faultIn = (journal: any[]) =>
    verifyLines(rehashed([...journal, bystander(events[0])]), changes).then(
      // No clock jumped here, so that excuse counts as a fault, as it does for a real ledger.
      ({ clockJump }) => clockJump,
      (error) => (error instanceof Fault ? error.message : Promise.reject(error)),
    );
  expect([await faultIn(events), allCouldBeMade(events)]).toEqual([undefined, true]);

  const dice = createDice(seed);
  const wrong: string[] = [];
  for (let round = 0; round < MUTATIONS; round++) {
    const { account_id, version } = dice.pick(events);
    const forged = mutate(dice, historyOf(account_id), version - 1);
    const journal = events.map((event) => (event.account_id === account_id ? forged.events[event.version - 1] : event));
    const fault = await faultIn(journal);
    counts.tried += 1;
    if (fault) counts.caught += 1;
    else missed.set(forged.figure, (missed.get(forged.figure) ?? 0) + 1);

    const isLawful =
      commandsCouldMake(forged.events, changes, admits) ||
      (!fault && changes.some(({ number }: any) => allCouldBeMade(journal, number)));
    if (isLawful === Boolean(fault)) wrong.push(`${forged.description}: ${fault ?? 'passed'}`);
  }
  expect(wrong).toEqual([]);
}

it.each(seeds)(
  'passes a forged figure only where commands could have made that history (seed %i)',
  async (seed) => {
    const { events, changes, admits } = await afterPlaying(seed, STEPS, async (ledger) => ({
      events: await readWholeJournal(ledger),
      changes: (await ledger.api.get('/v1/changes?limit=1000').expect(200)).body.data,
      admits: admittedBy((await ledger.api.get('/openapi.json').expect(200)).body),
    }));
    await tryForgeries(seed, { events, changes }, admits);
    await tryForgeries(seed, randomHistory(seed, STEPS), admits);
  },
  600_000,
);
