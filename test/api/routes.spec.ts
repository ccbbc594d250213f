import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { randomUUID } from 'node:crypto';
import supertest from 'supertest';
import { createDatabase } from '../support';

// The built server, in this process, which is the only place to ask it for its table of routes.
const { buildOpenApiDocument, entities, startServer } = jest.requireActual<any>('../../dist/apps/server/src');
const { openDatabase } = jest.requireActual<any>('../../dist/libs/database/src');
const { readSettings } = jest.requireActual<any>('../../dist/libs/settings/src');

const ADMIN_KEY = `sk_${randomUUID()}`;

let database: any;
let server: any;
let document: any;
let routes: { method: string; path: string; access?: unknown }[];

beforeAll(async () => {
  const env = { DATABASE_URL: await createDatabase(), PORT: '0', LEDGER_SANDBOX: 'true', LOG_LEVEL: 'silent' };
  const settings = readSettings(env);
  database = await openDatabase(settings, { entities });
  server = await startServer({ settings, database, adminKey: ADMIN_KEY });
  routes = server.routes;
  document = (await supertest(server.url).get('/openapi.json').expect(200)).body;
});
afterAll(async () => {
  await server.close();
  await database.close();
});

const isFile = ({ path }: { path: string }) => /^\/(docs|console|openapi\.json|$)/.test(path);
const operations = () =>
  Object.entries<any>(document.paths).flatMap(([path, item]) =>
    Object.entries<any>(item).map(([method, operation]) => ({ ...operation, method, path })),
  );

describe('every route', () => {
  it('declares who may call it', () => {
    expect(routes.length).toBeGreaterThan(30);
    expect(routes.filter(({ access }) => access === undefined)).toEqual([]);
  });

  it('needs a key, but for health checks, files and CORS preflights', async () => {
    const open: string[] = [];
    for (const { method, path } of routes.filter((route) => !isFile(route) && route.method !== 'OPTIONS')) {
      const { status } = await (supertest(server.url) as any)[method.toLowerCase()](
        path.replace(/:\w+/g, randomUUID()),
      );
      if (status !== 401) open.push(`${method} ${path}`);
    }
    expect(open).toEqual(['GET /health/live', 'HEAD /health/live', 'GET /health/ready', 'HEAD /health/ready']);
  });

  it('is in the OpenAPI document', () => {
    const served = routes.filter((route) => !isFile(route) && !['HEAD', 'OPTIONS'].includes(route.method));
    const described = operations().filter(({ method }) => method !== 'options');
    expect(described.map(({ method, path }) => `${method.toUpperCase()} ${path}`).sort()).toEqual(
      served.map(({ method, path }) => `${method} ${path.replace(/:(\w+)/g, '{$1}')}`).sort(),
    );
  });
});

describe("a member's key", () => {
  it('is let into no route but those that keep it to its member', async () => {
    const admin = supertest.agent(server.url).set('x-api-key', ADMIN_KEY);
    const create = async (path: string, body: object) => (await admin.post(path).send(body).expect(201)).body;
    await admin.put('/v1/sandbox/clock').send({ now: '2026-05-01T00:00:00Z' }).expect(200);
    const { id: account } = await create('/v1/accounts', { kind: 'organization' });
    const { id: member } = await create('/v1/accounts', {});
    await admin.put(`/v1/accounts/${account}/members/${member}`).send({}).expect(200);
    await create(`/v1/accounts/${account}/topups`, { amount: 1 });
    const scopes = ['credits:read', 'credits:consume'];
    const key = supertest.agent(server.url);
    key.set('x-api-key', (await create('/v1/keys', { name: 'own', scopes, account, member })).secret);
    const { body: hold } = await key.post(`/v1/accounts/${account}/holds`).send({ amount: 1 }).expect(201);

    // Each id is one that the key has most right to, so that a 403 is for the route and not for the id. A route may
    // also take its account from the query, and refuse for want of one.
    const queries = ['', `?account=${account}&account_id=${account}`];
    const admitted = new Set<string>();
    for (const { method, path } of routes.filter(({ access }) => access !== 'public')) {
      for (const id of [account, member, hold.id]) {
        const url = path.replace(':account', account).replace(/:\w+/g, id);
        const answers = await Promise.all(queries.map((query) => key[method.toLowerCase() as 'get'](url + query)));
        if (answers.some(({ status }) => status !== 403)) admitted.add(`${method === 'HEAD' ? 'GET' : method} ${path}`);
      }
    }
    expect([...admitted].sort()).toEqual([
      'GET /v1/accounts/:account/holds',
      'GET /v1/accounts/:account/holds/:id',
      'GET /v1/clock',
      'GET /v1/credits/usage',
      'GET /v1/credits/users/:user_id/balance',
      'GET /v1/keys/current',
      'GET /v1/sandbox/clock',
      'PATCH /v1/accounts/:account/holds/:id',
      'POST /v1/accounts/:account/consumptions',
      'POST /v1/accounts/:account/holds',
      'POST /v1/accounts/:account/holds/:id/capture',
      'POST /v1/accounts/:account/holds/:id/release',
      'POST /v1/accounts/:account/quotes',
      'POST /v1/batch',
      'POST /v1/events',
    ]);
  });
});

describe('the OpenAPI document', () => {
  it('is the same when built without a database', async () => {
    expect(JSON.parse(JSON.stringify(await buildOpenApiDocument()))).toEqual(document);
  });

  it('names each operation once, and describes its path and its answers', () => {
    const ids = operations().map(({ operationId }) => operationId);
    expect(ids.filter((id, index) => !/^[a-z][A-Za-z]+$/.test(id) || ids.indexOf(id) !== index)).toEqual([]);

    for (const { path, parameters, responses } of operations()) {
      const declared = parameters.filter((one: any) => one.in === 'path').map(({ name }: any) => `{${name}}`);
      expect([path, declared.sort()]).toEqual([path, (path.match(/{\w+}/g) ?? []).sort()]);
      const undescribed = Object.keys(responses).filter((status) => status !== '204' && !responses[status].content);
      expect([path, undescribed]).toEqual([path, []]);
    }
  });

  it("lists a query parameter's choices", () => {
    const { parameters } = document.paths['/v1/accounts/{account}/entries'].get;
    const order = parameters.find(({ name }: any) => name === 'order');
    expect(order).toMatchObject({ required: false, schema: { type: 'string', default: 'desc' } });
    expect(order.schema.enum.toSorted()).toEqual(['asc', 'desc']);
  });

  it('requires an idempotency key of a new period alone', () => {
    const isRequiredKey = ({ name, required }: any) => name === 'Idempotency-Key' && required;
    const requiring = operations().filter(({ parameters }) => parameters.some(isRequiredKey));
    expect(requiring.map(({ operationId }) => operationId)).toEqual(['startPeriod']);
  });

  it('refers only to schemas that it has', () => {
    const names = [...JSON.stringify(document).matchAll(/#\/components\/schemas\/(\w+)/g)].map(([, name]) => name!);
    expect(names.filter((name) => !document.components.schemas[name])).toEqual([]);
  });

  it('gives a generated client 64 bits for every integer, and no empty schema', () => {
    const formats = new Set<string>();
    JSON.stringify(document, (_, part) => {
      if (part?.type === 'integer') formats.add(part.format);
      return part;
    });
    expect([...formats]).toEqual(['int64']);
    expect(document.components.schemas.Period.properties.used['x-bigint']).toBe(true);
    const isEmpty = ([, schema]: [string, any]) => !schema.enum && Object.keys(schema.properties).length === 0;
    expect(Object.entries(document.components.schemas).filter(isEmpty)).toEqual([]);
  });

  it('is shown by a page that loads nothing from another host', async () => {
    const { text } = await supertest(server.url).get('/docs').expect(200);
    const links = [...text.matchAll(/(?:src|href)=["']([^"'#]+)/g)].map(
      ([, link]) => new URL(link!, `${server.url}/docs`),
    );
    expect(links.length).toBeGreaterThan(3);
    for (const { origin, pathname } of links) {
      expect(origin).toBe(server.url);
      await supertest(server.url).head(pathname).expect(200);
    }
  });

  it('matches what the native routes really take and answer', async () => {
    const check = schemaChecker();
    const called = new Set<string>();
    let calls = 0;
    const call = async (id: string, expected: number, names: Record<string, string> = {}, body?: object) => {
      const { method, path, requestBody, responses } = operations().find(({ operationId }) => operationId === id);
      const url = path.replace(/{(\w+)}/g, (_: string, name: string) => names[name]) + (names.query ?? '');
      const type = names.type ?? 'application/json';
      const request = supertest(server.url)[method as 'get'](url);
      const answer = await request
        .set({ 'x-api-key': ADMIN_KEY, 'idempotency-key': `call-${calls++}` })
        .type(type)
        .send(JSON.stringify(body));

      expect([id, answer.status]).toEqual([id, expected]);
      if (body && expected < 300) check(id, requestBody.content[type].schema, body);
      if (expected !== 204) check(id, responses[expected].content[answer.type].schema, answer.body);
      called.add(id);
      return answer.body;
    };

    const { now } = await call('setClock', 200, {}, { now: '2026-05-02T00:00:00Z' });
    await call('putPlan', 200, { code: 'pro' }, { monthly_credits: 100 });
    const terms = { plan: 'pro', auto_replenish: { threshold: 1, amount: 1 } };
    await call('createAccount', 201, {}, { external_id: 'acme', kind: 'organization', ...terms });
    await call('createAccount', 201, {}, { external_id: 'ada' });
    const acme = { account: 'acme', member: 'ada' };
    await call('updateAccount', 200, acme, { name: 'Acme', auto_replenish: null });
    await call('putMember', 200, acme, { monthly_limit: 50 });
    await call('putMember', 200, acme, { monthly_limit: null, effective: 'next_period' });

    await call('updateAccount', 200, acme, { plan: 'pro', effective: 'next_period' });
    await call('startPeriod', 201, acme, { plan: 'pro' });

    const paid = { payment_id: 'pi_1', paid: { amount: 500, currency: 'eur' } };
    const bought = await call('topUp', 201, acme, { amount: 10, metadata: { order: '7' }, ...paid });
    await call('changeGrant', 200, { ...acme, id: bought.id }, { expires_at: null });
    await call('findTopups', 200, { query: '?payment_id=pi_1' });
    await call('findEntries', 200, { query: '?conversation_id=talk' });
    await call('putPrice', 200, { name: 'images' }, { rates: { images: { credits: 1, per: 3 } } });
    await call('quote', 200, acme, { price: 'images', quantities: { images: 2 } });
    await call('consume', 201, acme, { price: 'images', quantities: { images: 2 }, overdraw: true });
    await call('getStatement', 200, { ...acme, query: '?from=2026-05-01&to=2026-05-31' });
    const spent = await call('consume', 201, acme, { amount: 10, member: 'ada' });
    await call('refund', 201, acme, { entry_id: spent.id });
    await call('adjust', 201, acme, { delta: 1, reason: 'goodwill' });
    await call('expire', 201, acme, { amount: 1 });
    await call('getEntry', 200, { ...acme, id: spent.id });
    const hold = async () => ({ ...acme, id: (await call('placeHold', 201, acme, { amount: 5 })).id });
    await call('getHold', 200, await hold());
    await call('changeHold', 200, await hold(), { amount: 6, so_far: { amount: 2 } });
    await call('captureHold', 201, await hold(), { amount: 4 });
    await call('releaseHold', 200, await hold());

    const item = { type: 'consume', account: 'acme', idempotency_key: 'one', amount: 1 };
    await call('postBatch', 200, {}, { items: [item, { ...item, amount: 2 }] });
    const event = { specversion: '1.0', id: '1', source: '/', type: 'usage', subject: 'acme', data: { amount: 1 } };
    await call('postEvents', 201, { type: 'application/cloudevents+json' }, event);
    await call('postEvents', 200, { type: 'application/cloudevents-batch+json' }, [event]);

    const key = await call('createKey', 201, {}, { name: 'audit', scopes: ['audit'] });
    await call('getBalance', 200, { ...acme, query: `?as_of=${now}` });
    const reads = ['getAccount', 'getBalance', 'getClock', 'getCurrentKey'];
    const lists = ['Accounts', 'Entries', 'Grants', 'Holds', 'Members', 'Plans', 'Prices', 'Keys'].map(
      (rows) => `list${rows}`,
    );
    for (const id of [...reads, ...lists]) await call(id, 200, acme);
    await call('removeMember', 204, acme);
    await call('revokeKey', 204, { id: key.id });
    await call('getKey', 200, { id: key.id });
    await call('readChanges', 200);

    await call('consume', 400, acme, { amount: -1 });
    await call('consume', 402, acme, { amount: 1e9 });
    await call('consume', 404, { account: 'nobody' }, { amount: 1 });
    await call('consume', 409, acme, { amount: 1, member: 'ada' });

    const tags = ['Accounts', 'Entries', 'Holds', 'Members', 'Plans', 'Prices', 'Keys', 'Sandbox'];
    const missed = operations().filter((one) => tags.includes(one.tags[0]) && !called.has(one.operationId));
    expect(missed.map(({ operationId }) => operationId)).toEqual([]);
  });
});

/** Checks values against the document's schemas, closed so that a field which is not described is a fault too. */
function schemaChecker() {
  const components = JSON.parse(JSON.stringify(document.components), (_, schema) => {
    if (schema?.nullable && schema.allOf) return { anyOf: [...schema.allOf, { type: 'null' }] };
    return schema?.type === 'object' && schema.properties ? { ...schema, additionalProperties: false } : schema;
  });
  const ajv = addFormats(new Ajv({ strict: false }));
  ajv.addSchema({ components }, 'api');

  return (operationId: string, schema: object, value: unknown) => {
    ajv.validate(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"api#/')), value);
    expect({ operationId, errors: ajv.errors }).toEqual({ operationId, errors: null });
  };
}
