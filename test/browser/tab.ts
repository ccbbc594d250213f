import axe from 'axe-core';
import { parse } from 'csv-parse/sync';
import { readFile } from 'node:fs/promises';
import type { Browser, Locator, Page } from 'playwright-core';
import { eventually, type Ledger } from '../support';

const PATIENCE_MS = 20_000;
const LONGEST_PAUSE_MS = 2000;

export const WIDE = { width: 1360, height: 900 };
export const PHONE = { width: 360, height: 740 };

/** What each group of tests is handed. They share one ledger and one tab, since a new tab costs more than most tests. */
export interface Stage {
  ledger: Ledger;
  /** Signs in afresh at the page: as the admin, unless a key is given. With `key: null` it only loads the page. */
  open(path: string, options?: { key?: string | null }): Promise<Page>;
}

/** Opens a tab, and notes in `faults` whatever no page of the console may ever do. */
export async function openTab(browser: Browser, ledger: Ledger, faults: string[]) {
  const page = await browser.newPage({
    viewport: WIDE,
    // Far from UTC and from English, so that anything that goes by the browser's own zone or language shows.
    timezoneId: 'Pacific/Kiritimati',
    locale: 'de-DE',
    reducedMotion: 'reduce',
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  page.setDefaultTimeout(PATIENCE_MS);
  page.on('pageerror', (error) => faults.push(`threw ${error.message}`));
  page.on('console', (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()));
  page.on('dialog', (dialog) => {
    faults.push(`ran alert(${dialog.message()})`);
    void dialog.dismiss();
  });
  page.on('request', (request) => {
    if (new URL(request.url()).origin !== ledger.url) faults.push(`asked another host for ${request.url()}`);
    if (request.url().includes('sk_')) faults.push('put a key in a URL');
  });
  return page;
}

export async function resetTab(page: Page) {
  await page.unrouteAll({ behavior: 'ignoreErrors' });
  await page.evaluate('sessionStorage.clear(); localStorage.clear(); void Object.assign(window, window.unhurried)');
  await page.emulateMedia({ colorScheme: 'light' });
  await page.setViewportSize(WIDE);
}

/**
 * Signs out and goes to the address without loading the console again, which would cost more than most tests do. Nothing
 * that was read outlives a sign-in. False if the tab is not signed in, or has had its theme chosen.
 */
export function startOver(page: Page, url: string): Promise<boolean> {
  return page.evaluate(`(() => {
    const signOut = document.querySelector('[aria-label="Sign out"]');
    if (!signOut || document.documentElement.dataset.theme !== 'system') return false;
    signOut.click();
    return Promise.resolve().then(() => {
      history.pushState(null, '', ${JSON.stringify(url)});
      dispatchEvent(new PopStateEvent('popstate'));
      return true;
    });
  })()`);
}

/** Until the test ends, the console's pauses between retries and between polls take a tenth of their time. */
export async function hurry(page: Page) {
  await page.evaluate(`for (const name of ['setTimeout', 'setInterval']) {
    const timer = ((window.unhurried ??= {})[name] ??= window[name]);
    window[name] = (task, ms, ...rest) => timer(task, ms <= ${LONGEST_PAUSE_MS} ? ms / 10 : ms, ...rest);
  }`);
}

export async function signIn(page: Page, key: string) {
  await page.getByLabel('API key', { exact: true }).fill(key);
  await page.keyboard.press('Enter');
}

export const button = (scope: Page | Locator, name: string) => scope.getByRole('button', { name, exact: true });
export const link = (scope: Page | Locator, name: string) => scope.getByRole('link', { name, exact: true });
export const card = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
/** By the start of its label, which may go on with "optional". */
export const textbox = (scope: Locator, label: string) => scope.getByRole('textbox', { name: new RegExp(`^${label}`) });

/** Polls for itself, since `waitFor` soon looks only twice a second. */
export function shows(scope: Page | Locator, text: string | RegExp) {
  const found = scope.getByText(text).filter({ visible: true }).first();
  return soon(async () => expect([text, await found.isVisible()]).toEqual([text, true]));
}

export function soon(check: () => Promise<unknown>) {
  return eventually(check, PATIENCE_MS);
}

/** Waits until the table's column, named by its heading, holds just these cells. */
export function expectColumn(page: Page, table: string, heading: string, cells: string[]) {
  return soon(async () => {
    const found = await page.getByRole('table', { name: table, exact: true }).evaluate((element: any, heading) => {
      const column = [...element.tHead.rows[0].cells].findIndex((cell) => cell.textContent === heading);
      return [...element.tBodies[0].rows]
        .filter((row) => row.cells.length > 1)
        .map((row) => row.cells[column].textContent.replace(/ +/g, ' ').trim());
    }, heading);
    expect(found).toEqual(cells);
  });
}

export function expectHeadlines(page: Page, figures: string[]) {
  return soon(async () => expect(await page.locator('.headline').allTextContents()).toEqual(figures));
}

/** Opens an action's dialog, and fills in its text fields by their labels. */
export async function fillIn(page: Page, opener: Locator, fields: Record<string, string> = {}) {
  await opener.click();
  const dialog = page.getByRole('dialog');
  for (const [name, value] of Object.entries(fields)) await textbox(dialog, name).fill(value);
  return dialog;
}

export async function confirm(dialog: Locator, label: string) {
  await button(dialog, 'Review').click();
  await button(dialog, label).click();
  await dialog.waitFor({ state: 'detached' });
}

/** From now on the ledger does what it is asked, but its answers to changes do not arrive. */
export async function loseAnswers(page: Page) {
  await hurry(page);
  await page.route('**/v1/**', async (route) => {
    if (route.request().method() === 'GET') return route.continue();
    await route.fetch();
    await route.abort();
  });
}

export async function downloadCsv(page: Page, from: string) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(card(page, from), 'Download CSV').click(),
  ]);
  const rows: any[] = parse(await readFile(await download.path()), { bom: true, columns: true });
  return { name: download.suggestedFilename(), rows };
}

export async function settled(page: Page) {
  await page.getByRole('heading', { level: 1 }).waitFor();
  await soon(async () => expect(await page.locator('[aria-busy=true]').count()).toBe(0));
}

/** What axe finds wrong with the page as it stands, in light and in dark. */
export async function violations(page: Page): Promise<string[]> {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
  const found: string[] = [];
  // Only colours differ between the two.
  for (const [colorScheme, rules] of [
    ['light', {}],
    ['dark', { runOnly: ['color-contrast', 'link-in-text-block'] }],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    const run = `axe.run(${JSON.stringify({ ...rules, resultTypes: ['violations'] })}).then(({ violations }) => violations)`;
    for (const { id, nodes } of await page.evaluate<axe.Result[]>(run)) {
      found.push(...nodes.map(({ html }) => `${colorScheme} ${id}: ${html.slice(0, 200)}`));
    }
  }
  return found;
}

/** The text of each cell and figure that is hidden, cut short, or outside its card. */
export function outOfReach(page: Page): Promise<string[]> {
  return page.locator('td:not(:empty), .headline, .standing dd').evaluateAll((cells: any[]) =>
    cells
      .filter((cell) => {
        const { left, right, width } = cell.getBoundingClientRect();
        const frame = cell.closest('.card, header').getBoundingClientRect();
        const cut = cell.matches('.figure, .prose, .minor, .headline') && cell.scrollWidth > cell.clientWidth + 1;
        return width === 0 || cut || left < frame.left || right > frame.right + 1;
      })
      .map((cell) => cell.textContent),
  );
}

/** Once the page shows this text, it must pass axe, and fit a phone with nothing left out. */
export async function inspect(page: Page, showing: string) {
  await shows(page.getByRole('main'), showing);
  await settled(page);
  expect([showing, await violations(page)]).toEqual([showing, []]);
  await page.setViewportSize(PHONE);
  await soon(async () =>
    expect([showing, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([showing, PHONE.width]),
  );
  expect([showing, await outOfReach(page)]).toEqual([showing, []]);
  await page.setViewportSize(WIDE);
}
