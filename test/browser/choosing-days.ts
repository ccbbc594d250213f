import type { Locator } from 'playwright-core';
import { button, card, downloadCsv, expectColumn, shows, soon, type Stage } from './tab';

export function choosingDays(stage: Stage) {
  const box = (scope: Locator, label: string) => scope.getByLabel(label, { exact: true });
  const isWrong = async (scope: Locator, label: string) =>
    (await box(scope, label).getAttribute('aria-invalid')) === 'true';

  /** Moves a range that ends in December to the first of January, first day first, so that it is backwards on the way. */
  async function moveOn(scope: Locator) {
    await box(scope, 'From').fill('1994-01-01');
    await shows(scope, 'The first day is after the last. These dates are not applied.');
    expect([await isWrong(scope, 'From'), await isWrong(scope, 'To')]).toEqual([true, true]);
    await box(scope, 'To').fill('1994-01-31');
    expect(await isWrong(scope, 'From')).toBe(false);
  }

  it('shows and downloads the days that the boxes say, whichever is typed first', async () => {
    const page = await stage.open('/?from=1993-12-01&to=1993-12-31');
    await moveOn(card(page, 'Usage'));
    await expectColumn(page, 'Top spenders', 'Credits', ['100']);
    expect(await downloadCsv(page, 'Top spenders')).toMatchObject({
      name: 'spenders-1994-01-01-to-1994-01-31.csv',
      rows: [{ consumed: '100' }],
    });

    const december = 'statement_from=1993-12-01&statement_to=1993-12-31&since=1993-12-01&until=1993-12-31';
    await stage.open(`/accounts/ada?${december}`, { key: null });
    await moveOn(card(page, 'Statement'));
    await expectColumn(page, 'Statement', 'Top-up', ['+300']);
    await moveOn(card(page, 'Entries'));
    await expectColumn(page, 'Entries', 'Credits', ['−7', '−100', '+300']);
    expect((await downloadCsv(page, 'Entries')).rows).toHaveLength(3);
    expect(new URL(page.url()).search).toBe(`?${december.replaceAll('1993-12', '1994-01')}`);

    await box(card(page, 'Entries'), 'From').fill('1995-01-01');
    await button(page, 'Clear filters').click();
    expect(await box(card(page, 'Entries'), 'From').inputValue()).toBe('');
    expect(await isWrong(card(page, 'Entries'), 'From')).toBe(false);
  });

  it('marks half a date and a day that has not come, and loses no digit of quick typing', async () => {
    const page = await stage.open('/audit/trial-balance');
    const books = card(page, 'Trial balance');
    await box(books, 'As of').fill('1994-02-28');
    await shows(books, 'Pick 1 Jan 1994 or an earlier day.');
    await box(books, 'As of').press('Backspace');
    await shows(books, 'Enter a whole date.');

    // The twelfth of December is typed alike, whether the browser puts the day or the month first.
    await stage.open('/?from=1993-01-01&to=1993-02-02', { key: null });
    await box(card(page, 'Usage'), 'To').focus();
    await page.keyboard.type('12121993');
    await box(card(page, 'Usage'), 'From').focus();
    await page.keyboard.type('11111993');
    await shows(card(page, 'Top spenders'), '11 Nov 1993 – 12 Dec 1993 UTC');
    await soon(async () => expect(await box(card(page, 'Usage'), 'To').inputValue()).toBe('1993-12-12'));
    await expectColumn(page, 'Top spenders', 'Credits', ['3,000']);
  });
}
