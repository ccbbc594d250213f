import { button, fillIn, inspect, link, PHONE, settled, shows, type Stage, violations } from './tab';

export function looking(stage: Stage) {
  it('passes axe in light and dark, and keeps every figure in reach on a phone, on every page', async () => {
    const page = await stage.open('/?range=all');
    await inspect(page, 'Top spenders');
    await link(page, 'Accounts').click();
    await inspect(page, 'New account');
    await link(page, 'Acme').click();
    await button(page, 'Postings of entry 2').click();
    await inspect(page, 'Ledger account');

    const dialog = await fillIn(page, button(page, 'Top up'), { Credits: '1.5' });
    await button(dialog, 'Review').click();
    await shows(dialog, 'Enter a whole number');
    expect(await violations(page)).toEqual([]);
    await page.keyboard.press('Escape');

    const tour = {
      Audit: 'Recorded',
      Changes: 'Plan set',
      'Trial balance': 'Balanced',
      Settings: 'Scopes',
      Plans: 'Monthly credits',
      Webhooks: 'No webhooks yet',
    };
    for (const [name, showing] of Object.entries(tour)) {
      await link(page, name).click();
      await inspect(page, showing);
    }
  });

  it("fits the API's reference on a phone", async () => {
    const page = await stage.open('', { key: null });
    await page.setViewportSize(PHONE);
    await page.goto(`${stage.ledger.url}/docs`, { waitUntil: 'commit' });
    await page.locator('#operations-Accounts-getStatement .opblock-summary-control').click();
    await page.locator('.responses-table').waitFor();
    const beyond = await page
      .locator('.opblock, .opblock-summary-path, td, input')
      .evaluateAll(
        (parts: any[], width) =>
          parts.filter((part) => part.getBoundingClientRect().right > width).map((part) => part.textContent),
        PHONE.width,
      );
    expect(beyond).toEqual([]);
    expect(await page.locator('meta[name=viewport]').getAttribute('content')).toContain('width=device-width');
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(PHONE.width);
  });

  it("follows the system's theme until another is chosen", async () => {
    const page = await stage.open('/settings/plans');
    await page.emulateMedia({ colorScheme: 'dark' });
    const red = async () => Number(/\d+/.exec(await page.evaluate('getComputedStyle(document.body).backgroundColor')));
    expect(await red()).toBeLessThan(50);
    await button(page, 'Use the light theme').click();
    await page.reload();
    await settled(page);
    expect(await red()).toBeGreaterThan(200);
  });
}
