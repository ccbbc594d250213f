// Each "## " section of the guide is a test. To add a task, add a section:
// - Its `sh` blocks run in one shell, after those of "Set up", and every command must succeed. To show a failure, end
//   the command with `|| echo "exit $?"`. A block under `<!-- not run -->` is left out.
// - A `json` block after one has fields of the last line printed. A `text` block has all that was printed. In both,
//   "…" stands for any text. A refusal by the API that the page does not show fails the test.
// - Tasks share one sandbox, so each names accounts of its own. One that moves the clock or reads totals over all
//   accounts tells its reader to start from a "new sandbox", and those words give it one here.
import { type Ledger, startLedger } from '../support';
import { follow } from './follow';
import { readTasks } from './tasks';

const [setUp, ...tasks] = readTasks('guide.md');
const startSandbox = () => startLedger({ sandbox: true, env: { LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true' } });

describe('a reader of the guide', () => {
  let shared: Ledger;
  beforeAll(async () => void (shared = await startSandbox()));
  afterAll(() => shared?.stop());

  it.each(tasks)('gets what is shown under $title', async ({ alone, steps }) => {
    const ledger = alone ? await startSandbox() : shared;
    try {
      await follow([...setUp!.steps, ...steps], ledger);
    } finally {
      if (alone) await ledger.stop();
    }
  });
});
