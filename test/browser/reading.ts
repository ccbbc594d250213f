import { FORMULA, MARKUP } from './books';
import { button, card, downloadCsv, expectColumn, expectHeadlines, hurry, link, shows, soon, type Stage } from './tab';

export function reading(stage: Stage) {
  it("ranks spenders over ranges of the ledger's own days, and a row leads to its account", async () => {
    const page = await stage.open('');
    const spent = (credits: string[]) => expectColumn(page, 'Top spenders', 'Credits', credits);
    await spent(['1,000', '600', '100']);
    await expectColumn(page, 'Usage by model', 'Model', ['small', 'large']);
    await expectColumn(page, 'Usage by model', 'Credits', ['1,100', '600']);

    await button(page, 'Today').click();
    await spent(['100']);
    await button(page, '7 days').click();
    await spent(['200', '100']);
    await shows(page, '26 Dec 1993 – 1 Jan 1994 UTC');

    await button(page, 'Dates').click();
    await page.getByLabel('From').fill('1993-12-02');
    await page.getByLabel('To', { exact: true }).fill('1993-12-25');
    await spent(['3,000', '400']);
    await page.reload();
    await page.getByRole('cell', { name: '3,000' }).first().click();
    await page.getByRole('heading', { name: 'Acme' }).waitFor();
    await shows(card(page, 'Usage'), '2 Dec 1993 – 25 Dec 1993 UTC');
  });

  it('shows every digit of a figure past 2^53: in totals, tables, the chart and a file', async () => {
    const page = await stage.open('/?range=all');
    await expectHeadlines(page, ['13,604', '11,000,000,000,017,300', '11,000,000,000,003,689', '7']);
    await expectColumn(page, 'Top spenders', 'Credits', ['10,999,999,999,999,989', '3,000', '600', '100']);
    await page.locator('.recharts-bar-rectangle path').first().hover();
    await shows(page.locator('.reading'), '10,999,999,999,999,989 credits');
    expect((await downloadCsv(page, 'Top spenders')).rows[0].consumed).toBe('10999999999999989');
  });

  it('shows a name that looks like markup as that text', async () => {
    const page = await stage.open('');
    await shows(card(page, 'By agent'), MARKUP);
    await link(page, 'Accounts').click();
    await page.getByRole('searchbox').fill('<img');
    await expectColumn(page, 'Accounts', 'Account', [MARKUP]);
    await expectColumn(page, 'Accounts', 'Balance', ['1,400']);
    await link(page, MARKUP).click();
    await page.getByRole('heading', { name: MARKUP }).waitFor();
    expect(await page.locator('main img').count()).toBe(0);

    await page.goBack();
    expect(await page.getByRole('searchbox').inputValue()).toBe('<img');
  });

  it("shows an account's balance, grants, holds, entries and their postings", async () => {
    const page = await stage.open('/accounts/ada');
    await expectHeadlines(page, ['5,193', '40', '5,153', '100']);
    await expectColumn(page, 'Grants', 'Expires', ['1 Feb 1994 00:00 UTC', 'Never']);
    await expectColumn(page, 'Open holds', 'Amount', ['40']);
    await expectColumn(page, 'Entries', 'Credits', ['−7', '−100', '+300', '+5,000']);

    await button(page, 'Postings of entry 3').click();
    await expectColumn(page, 'Postings', 'Debit', ['100', '']);
    await shows(page.getByRole('table', { name: 'Postings', exact: true }), 'consumed');

    const { rows } = await downloadCsv(page, 'Entries');
    expect(rows.map(({ delta }) => delta)).toEqual(['-7', '-100', '300', '5000']);
    expect(rows[1].reason).toBe(`'${FORMULA}`);

    await page.getByLabel('Type').selectOption('Top-up');
    await card(page, 'Entries').getByLabel('From').fill('1994-01-01');
    await page.reload();
    await expectColumn(page, 'Entries', 'Credits', ['+300']);
  });

  it('pages through entries, and starts again when a filter changes', async () => {
    const page = await stage.open('/accounts/whale');
    const numbers = (from: number, to: number, step = 1) =>
      Array.from({ length: (from - to) / step + 1 }, (_, index) => String(from - index * step));
    await button(card(page, 'Entries'), 'Next').click();
    await expectColumn(page, 'Entries', 'No.', numbers(2, 1));
    await button(card(page, 'Entries'), 'Previous').click();
    await expectColumn(page, 'Entries', 'No.', numbers(22, 3));

    await page.goBack();
    await expectColumn(page, 'Entries', 'No.', numbers(2, 1));
    await page.getByLabel('Type').selectOption('Consumption');
    await expectColumn(page, 'Entries', 'No.', numbers(22, 2, 2));
  });

  it('gives an auditor the journal, its checkpoint and the trial balance of a past day', async () => {
    const { position, digest, changes } = (await stage.ledger.api.get('/v1/journal/checkpoint')).body;
    const events = (await stage.ledger.api.get('/v1/journal')).body.data;
    const page = await stage.open('/audit');
    await button(page, 'Copy the checkpoint').click();
    const checkpoint = `${position}:${digest}:${changes.number}:${changes.hash}`;
    await soon(async () => expect(await page.evaluate('navigator.clipboard.readText()')).toBe(checkpoint));

    await button(page, 'Next').click();
    const older = events.slice(-40, -20).reverse();
    await expectColumn(
      page,
      'Events',
      'Position',
      older.map((event: any) => String(event.position)),
    );
    const journal = await downloadCsv(page, 'Events');
    expect(journal.name).toBe(`journal-to-${position}.csv`);
    expect(journal.rows.map(({ hash }) => hash)).toEqual(events.map(({ hash }: any) => hash));

    await link(page, 'Trial balance').click();
    await shows(page, '22,000,000,000,020,996');
    await page.getByLabel('As of').fill('1993-12-31');
    await soon(async () =>
      expect(await page.locator('tfoot .figure').allTextContents()).toEqual(['5,000', '5,000', '']),
    );
    await shows(page, 'Balanced');
    expect((await downloadCsv(page, 'Trial balance')).rows).toContainEqual({
      ledger_account: 'wallets',
      debits: '0',
      credits: '5000',
    });
  });

  it('says what is missing or could not be loaded, and tries again', async () => {
    const page = await stage.open('/accounts/nobody');
    await shows(page, 'No such account for this key');

    await hurry(page);
    await page.route('**/v1/reports/rollup*', (route) => route.abort());
    await link(page, 'Overview').click();
    await shows(card(page, 'Top spenders'), 'Cannot reach the ledger');
    await page.unrouteAll();
    await button(page, 'Try again').click();
    await expectColumn(page, 'Top spenders', 'Credits', ['1,000', '600', '100']);
  });
}
