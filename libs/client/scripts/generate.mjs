// Writes the client's types from the built server's OpenAPI document. With --check, only says whether they are stale.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import openapiTypeScript, { astToString } from 'openapi-typescript';
import ts from 'typescript';

const target = new URL('../src/api.generated.ts', import.meta.url);
const { buildOpenApiDocument } = createRequire(import.meta.url)('../../../dist/apps/server/src/index.js');

/** A sum comes back as a bigint once it passes 2^53. */
function transform(schema) {
  if (!schema['x-bigint']) return undefined;
  const types = [ts.SyntaxKind.NumberKeyword, ts.SyntaxKind.BigIntKeyword].map(ts.factory.createKeywordTypeNode);
  if (schema.nullable) types.push(ts.factory.createLiteralTypeNode(ts.factory.createNull()));
  return ts.factory.createUnionTypeNode(types);
}

const document = JSON.parse(JSON.stringify(await buildOpenApiDocument()));
const types = await openapiTypeScript(document, { transform, alphabetize: true, defaultNonNullable: false });
const text = `// Generated from the OpenAPI document by "npm run generate:client". Do not edit.\n\n${astToString(types)}`;

if (!process.argv.includes('--check')) {
  writeFileSync(target, text);
} else if (readFileSync(target, 'utf8') !== text) {
  console.error('The client\'s types are stale. Run "npm run generate:client" and commit the result.');
  process.exitCode = 1;
}
