import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { load } from 'js-yaml';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Response } from 'supertest';

const SPECS = join(__dirname, '../../../shared/specs');

/** A test against the vendors' own documents, which are not part of this repository. */
export function itWithSpecs(name: string, test: () => Promise<void>) {
  if (existsSync(SPECS)) return it(name, test);
  process.stderr.write(`Skipped, because ../shared/specs is absent: ${name}\n`);
  it.skip(name, test);
}

const readSpec = (file: string) => readFileSync(join(SPECS, file), 'utf8');

/** Checks an answer against a schema of the OpenAPI document in a vendor's page. */
export function expectSchema(file: string, schema: string, body: unknown) {
  const { components } = load(/````yaml.*\n([^]*?)````/.exec(readSpec(file))![1]!) as any;
  const ajv = addFormats(new Ajv({ strict: false, allErrors: true }));
  const validate = ajv.compile({ components, $ref: `#/components/schemas/${schema}` });
  expect(validate(body) ? [] : validate.errors).toEqual([]);
}

/** The JSON examples of a page that has no schemas, in its order. */
export function examplesIn(file: string): any[] {
  return Array.from(readSpec(file).matchAll(/^\{\n[^]*?^\}/gm), ([json]) => JSON.parse(json));
}

/** The same fields with each value's type in its place, and of a list the first item alone. */
export function shapeOf(value: any): any {
  if (Array.isArray(value)) return value.slice(0, 1).map(shapeOf);
  if (value === null) return 'null';
  if (typeof value !== 'object') return typeof value;
  return Object.fromEntries(Object.entries(value).map(([field, item]) => [field, shapeOf(item)]));
}

/** An assertion for `.expect()`: an error as Recoup spells it. */
export function recoupError(status: number, mentions = '') {
  return ({ status: actual, type, headers, body }: Response) => {
    expect([actual, type, headers['access-control-allow-origin']]).toEqual([status, 'application/json', '*']);
    expect(body).toEqual({ status: 'error', message: expect.stringContaining(mentions), error: body.message });
  };
}

/** An assertion for `.expect()`: an error as Roughy and agent.net.ai spell it. */
export function creditsError(status: number, code: string, mentions = '') {
  return ({ status: actual, type, headers, body }: Response) => {
    expect([actual, type]).toEqual([status, 'application/json']);
    const message = expect.stringContaining(mentions);
    expect(body).toEqual({ error: { code, message, request_id: headers['x-request-id'] } });
  };
}
