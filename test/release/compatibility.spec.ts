import { FIRST_RELEASE } from './releases';
import { breaksBetween } from './support/compatibility';
import { readFixture } from './support/fixtures';

const ENTRIES = '/v1/accounts/{account}/entries';

function breaksAfter(change: (schemas: any, paths: any) => unknown): string[] {
  const [released, changed] = [
    JSON.parse(readFixture(FIRST_RELEASE, 'openapi.json')),
    JSON.parse(readFixture(FIRST_RELEASE, 'openapi.json')),
  ];
  change(changed.components.schemas, changed.paths);
  return breaksBetween(released, changed);
}

describe('the check of the OpenAPI document', () => {
  it.each<[string, Parameters<typeof breaksAfter>[0]]>([
    ['/v1/batch is gone', (_, paths) => delete paths['/v1/batch']],
    ['/v1/keys post is gone', (_, paths) => delete paths['/v1/keys'].post],
    ['get 404 is gone', (_, paths) => delete paths[ENTRIES].get.responses[404]],
    ['header Retry-After is gone', (_, paths) => delete paths[ENTRIES].get.responses[503].headers],
    ['query:limit is gone', (_, paths) => paths[ENTRIES].get.parameters.shift()],
    ['now requires query:limit', (_, paths) => (paths[ENTRIES].get.parameters[0].required = true)],
    ['query:limit has another default', (_, paths) => (paths[ENTRIES].get.parameters[0].schema.default = 50)],
    ['now needs a key', (_, paths) => (paths['/health/live'].get.security = [{ bearer: [] }])],
    ['postings items side is gone', ({ Posting }) => delete Posting.properties.side],
    ['may now lack delta', ({ Entry }) => (Entry.required = ['id'])],
    ['delta may now be null', ({ Entry }) => (Entry.properties.delta.nullable = true)],
    ['delta changed from integer to string', ({ Entry }) => (Entry.properties.delta.type = 'string')],
    ['type lost the choice expiry', ({ Entry }) => Entry.properties.type.enum.pop()],
    ['category lost the choice promotional', ({ TopupRequest }) => TopupRequest.properties.category.enum.pop()],
    ['now requires reason', ({ TopupRequest }) => TopupRequest.required.push('reason')],
    ['amount has a stricter maximum', ({ TopupRequest }) => (TopupRequest.properties.amount.maximum = 10)],
    ['items items model is gone', ({ ConsumptionItem }) => delete ConsumptionItem.properties.model],
    ['type lost the choice expiry', ({ BatchRequest }) => BatchRequest.properties.items.items.oneOf.pop()],
  ])('finds that %s', (message, change) => {
    expect(breaksAfter(change)).toContainEqual(expect.stringContaining(message));
  });

  it('allows new routes, fields and choices, and an input that is no longer required', () => {
    const breaks = breaksAfter(({ Entry, TopupRequest }, paths) => {
      paths['/v1/more'] = paths[ENTRIES];
      Entry.properties.colour = TopupRequest.properties.colour = { type: 'string' };
      Entry.required.push('colour');
      TopupRequest.properties.category.enum.push('gift');
      TopupRequest.required = [];
    });
    expect(breaks).toEqual([]);
  });
});
