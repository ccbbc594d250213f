import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchDir } from '../support';
import { RULES, RULES_FILE } from './rules';

const MISSING = 'promtool was not found on PATH';
const installed = !spawnSync('promtool', ['--version']).error;

if (!installed) {
  if (process.env.REQUIRE_PROMTOOL === 'true') throw new Error(`${MISSING}, and REQUIRE_PROMTOOL is true.`);
  process.stderr.write(`\nSKIPPED: the tests of the alerting rules. ${MISSING}.\n\n`);
}

const FAILED_REQUESTS = 'ledger_http_request_duration_seconds_count{route="/v1/batch",status="500"}';
const commands = (command: string, outcome: string) =>
  `ledger_commands_total{command="${command}",outcome="${outcome}"}`;

/** A sample a minute, in promtool's notation: `1x9` is ten ones, and `0+60x9` climbs by 60. */
type Series = Record<string, string>;

const HEALTHY: Series = {
  up: '1x20',
  ledger_database_up: '1x20',
  ledger_http_unavailable_total: '0x20',
  [FAILED_REQUESTS]: '0x20',
  [commands('consume', 'accepted')]: '0+1000x20',
  [commands('consume', 'insufficient_credits')]: '0+10x20',
  [commands('consume', 'unavailable')]: '0x20',
  [commands('consume', 'internal_error')]: '0x20',
  [commands('catch_up', 'unavailable')]: '0+1x20',
  ledger_sealer_lag_seconds: '0.2x20',
  ledger_sweeper_lag_seconds: '3x20',
  ledger_webhook_lag_seconds: '0.2x20',
  ledger_webhook_oldest_pending_seconds: '5x20',
  ledger_webhook_failed_deliveries: '0x20',
  ledger_webhooks_paused: '0x20',
};

const ONE_AT_MINUTE_3 = '0x2 1x17';
const BRIEFLY = { 2: false, 3: true, 10: false };

/** What happens, the alert that it sets off, and whether that is firing at some minutes. No other alert may fire. */
const TROUBLES: [string, Series, string, Record<number, boolean>][] = [
  ['a replica that is down', { up: '1 0 1 0x3 1x9' }, 'LedgerDown', { 1: false, 4: true, 7: false }],
  ['a database that is down', { ledger_database_up: '1 0x9' }, 'LedgerDatabaseDown', { 1: false, 2: true }],
  ['the first 503', { ledger_http_unavailable_total: ONE_AT_MINUTE_3 }, 'LedgerUnavailable', BRIEFLY],
  ["a batch's first 503", { [commands('consume', 'unavailable')]: ONE_AT_MINUTE_3 }, 'LedgerUnavailable', BRIEFLY],
  ['the first 500', { [FAILED_REQUESTS]: ONE_AT_MINUTE_3 }, 'LedgerInternalError', BRIEFLY],
  ["a batch's first 500", { [commands('consume', 'internal_error')]: ONE_AT_MINUTE_3 }, 'LedgerInternalError', BRIEFLY],
  [
    'a sealer that is stuck',
    { ledger_sealer_lag_seconds: '0 3 0 3+60x9' },
    'LedgerJournalBehind',
    { 1: false, 4: true },
  ],
  ['a sweeper that is stuck', { ledger_sweeper_lag_seconds: '0+60x9' }, 'LedgerSweeperBehind', { 6: false, 7: true }],
  ['a slow receiver', { ledger_webhook_lag_seconds: '0+30x9' }, 'LedgerWebhookBehind', { 3: false, 4: true }],
  [
    'a receiver that fails promptly for minutes',
    { ledger_webhook_oldest_pending_seconds: '0+60x8 0x9' },
    'LedgerWebhookUndelivered',
    { 3: false, 4: true, 9: false },
  ],
  [
    'a message that is given up, until it is sent again',
    { ledger_webhook_failed_deliveries: '0 1x15 0x3' },
    'LedgerWebhookGivenUp',
    { 0: false, 1: true, 16: true, 17: false },
  ],
  ['a webhook that stays paused', { ledger_webhooks_paused: '0 1x9' }, 'LedgerWebhookPaused', { 5: false, 6: true }],
];

function promtool(...args: string[]) {
  const { status, stdout, stderr } = spawnSync('promtool', args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stdout + stderr);
  return stdout;
}

/** Runs a rule test in which these replicas are scraped, and just these alerts fire at these minutes. */
function ruleTest(replicas: Series[], firing: [minute: number, alerts: string[]][]) {
  const input_series = replicas.flatMap((replica, n) =>
    Object.entries(replica).map(([selector, values]) => {
      const [name, labels = '}'] = selector.split('{');
      return { series: `${name}{job="credit-ledger",instance="ledger-${n}",${labels}`, values };
    }),
  );
  const promql_expr_test = firing.map(([minute, alerts]) => ({
    expr: 'count by (alertname) (ALERTS{alertstate="firing"})',
    eval_time: `${minute}m`,
    exp_samples: alerts.map((name) => ({ labels: `{alertname="${name}"}`, value: 1 })),
  }));
  const file = join(scratchDir(), 'test.json');
  const tests = [{ interval: '1m', input_series, promql_expr_test }];
  writeFileSync(file, JSON.stringify({ rule_files: [RULES_FILE], evaluation_interval: '1m', tests }));
  return promtool('test', 'rules', file);
}

(installed ? describe : describe.skip)('the alerting rules', () => {
  it('are valid', () => {
    expect(promtool('check', 'rules', RULES_FILE)).toContain(`SUCCESS: ${RULES.length} rules found`);
  });

  it('stay quiet for a healthy ledger, and for counters that a restart resets', () => {
    const restarted = { ...HEALTHY, [FAILED_REQUESTS]: '4x5 0x14', ledger_http_unavailable_total: '9x5 0x14' };
    const quiet = [0, 6, 20].map((minute): [number, string[]] => [minute, []]);
    expect(ruleTest([HEALTHY, restarted], quiet)).toContain('SUCCESS');
  });

  it.each(TROUBLES)('tell of %s', (_, trouble, alert, firing) => {
    const expected = Object.entries(firing).map(([at, fires]): [number, string[]] => [+at, fires ? [alert] : []]);
    expect(ruleTest([HEALTHY, { ...HEALTHY, ...trouble }], expected)).toContain('SUCCESS');
  });

  it('tell once of what every replica reports', () => {
    const replica = { ...HEALTHY, ledger_webhook_failed_deliveries: '1x9' };
    expect(ruleTest([replica, replica], [[5, ['LedgerWebhookGivenUp']]])).toContain('SUCCESS');
  });

  it('tell of a ledger that is not scraped at all', () => {
    expect(ruleTest([], [[2, ['LedgerDown']]])).toContain('SUCCESS');
  });
});

it('documents and tests every alert', () => {
  const page = readFileSync(join(__dirname, '../../docs/monitoring.md'), 'utf8');
  const alerts = RULES.map(({ alert }) => alert);
  expect([...page.matchAll(/^\| `(Ledger\w+)`/gm)].map(([, name]) => name)).toEqual(alerts);
  expect([...new Set(TROUBLES.map(([, , alert]) => alert))]).toEqual(alerts);
});
