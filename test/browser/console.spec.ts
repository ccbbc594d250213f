import type { Browser, Page } from 'playwright-core';
import { startLedger } from '../support';
import { acting } from './acting';
import { auditing } from './auditing';
import { keepBooks } from './books';
import { changingTerms } from './changing-terms';
import { choosingDays } from './choosing-days';
import { findChromium, launchChromium } from './chromium';
import { dialogs } from './dialogs';
import { editing } from './editing';
import { explaining } from './explaining';
import { finding } from './finding';
import { looking } from './looking';
import { pricing } from './pricing';
import { reading } from './reading';
import { revenue } from './revenue';
import { selling } from './selling';
import { serving } from './serving';
import { signingIn } from './signing-in';
import { card, openTab, resetTab, shows, signIn, type Stage, startOver, violations } from './tab';
import { webhooks } from './webhooks';

const MISSING = 'Chromium was not found on PATH or at CHROMIUM_PATH';
const executable = findChromium();

if (!executable) {
  if (process.env.REQUIRE_BROWSER === 'true') throw new Error(`${MISSING}, and REQUIRE_BROWSER is true.`);
  process.stderr.write(`\nSKIPPED: the console's browser tests. ${MISSING}.\n\n`);
}

let browser: Browser;
const faults: string[] = [];
let tab: Page;
const stage = {
  async open(path, { key = stage.ledger.adminKey } = {}) {
    const url = `${stage.ledger.url}/console${path}`;
    if (key === null || !(await startOver(tab, url))) await tab.goto(url);
    if (key !== null) await signIn(tab, key);
    return tab;
  },
} as Stage;

beforeAll(async () => {
  stage.ledger = await startLedger({ sandbox: true, env: { LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true' } });
});
afterAll(() => stage.ledger.stop());

describe("the console's files", () => serving(stage));

(executable ? describe : describe.skip)('the console in Chromium', () => {
  beforeAll(async () => {
    browser = await launchChromium(executable!);
    tab = await openTab(browser, stage.ledger, faults);
  });
  afterAll(() => browser.close());
  afterEach(async () => {
    await resetTab(tab);
    expect(faults.splice(0)).toEqual([]);
  });

  it('shows an empty ledger how to post its first entry', async () => {
    const page = await stage.open('');
    await shows(card(page, 'Post the first entry'), `curl ${stage.ledger.url}/v1/accounts/first-customer/topups`);
    expect(await violations(page)).toEqual([]);
  });

  describe('with books', () => {
    beforeAll(() => keepBooks(stage.ledger));

    describe('reading', () => reading(stage));
    describe('choosing days', () => choosingDays(stage));
    describe('signing in', () => signingIn(stage));
    describe('looks', () => looking(stage));
    // Last, because they change the ledger's totals.
    describe('acting', () => acting(stage));
    describe('webhooks', () => webhooks(stage));
    describe('changing terms', () => changingTerms(stage));
    describe('pricing', () => pricing(stage));
    describe('finding', () => finding(stage));
    describe('auditing', () => auditing(stage));
    describe('editing', () => editing(stage));
    describe('a dialog', () => dialogs(stage));
    // After all the rest, because they move the clock.
    describe('revenue', () => revenue(stage));
    describe('explaining', () => explaining(stage));
    describe('selling', () => selling(stage));
  });
});
