// These pages' examples run from top to bottom, after the guide's set-up. guide.spec.ts says how they are written.
import { startLedger } from '../support';
import { follow } from './follow';
import { readTasks } from './tasks';

const [setUp] = readTasks('guide.md');

it.each(['api.md', 'subscriptions.md', 'reports.md', 'finance.md'])(
  'a reader of %s gets what it shows',
  async (page) => {
    const steps = readTasks(page).flatMap((section) => section.steps);
    expect(steps).not.toHaveLength(0);

    const ledger = await startLedger({ sandbox: true });
    await follow([...setUp!.steps, ...steps], ledger).finally(() => ledger.stop());
  },
);
