import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, getSchemaPath, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { ApiError, ERRORS, type ErrorCode } from '../errors/api-error';
import type { Dialect } from '../errors/dialect';
import { dialectOf } from '../errors/problem';
import { REFUSALS } from './endpoint';

type Operation = NonNullable<OpenAPIObject['paths'][string]['get']> & { [REFUSALS]?: ErrorCode[] };

const RETRY_AFTER = { 'Retry-After': { description: 'Seconds to wait.', schema: { type: 'integer' } } };

export function describeApi(app: INestApplication, dialects: readonly Dialect[]): OpenAPIObject {
  const base = new DocumentBuilder()
    .setTitle('credit-ledger')
    .setDescription('A double-entry ledger for prepaid credits. Amounts are whole credits, and times are RFC 3339.')
    .setVersion('1')
    .addSecurity('bearer', { type: 'http', scheme: 'bearer', description: 'An API key: `sk_…`.' })
    .addSecurity('apiKey', { type: 'apiKey', in: 'header', name: 'x-api-key', description: 'The same key. Send one.' })
    .build();
  const document = SwaggerModule.createDocument(app, base, { extraModels: dialects.map(({ schema }) => schema) });

  for (const [path, item] of Object.entries(document.paths)) {
    for (const operation of Object.values(item) as Operation[])
      describeErrors(path, operation, dialectOf(path, dialects));
  }
  widenIntegers(document);
  return document;
}

/** With no format, a client that is generated for Go or Java would keep an integer in 32 bits. */
function widenIntegers(part: unknown): void {
  if (typeof part !== 'object' || part === null) return;
  if ('type' in part && part.type === 'integer') Object.assign(part, { format: 'int64' });
  Object.values(part).forEach(widenIntegers);
}

/** Swagger UI's tables are wider than a phone, so there each of their cells takes a line. */
const ON_A_PHONE = `
  @media (width < 640px) {
    .swagger-ui { overflow-wrap: anywhere; }
    .swagger-ui .wrapper { padding-inline: 10px !important; }
    .swagger-ui .opblock :is(table, tbody, tr, td) { display: block; width: auto !important; max-width: none !important; }
    .swagger-ui .opblock :is(thead, .response-col_links) { display: none !important; }
    .swagger-ui .opblock td { margin: 0; padding: 6px 0 !important; }
    .swagger-ui :is(.table-container, .responses-inner) { padding: 10px; }
    .swagger-ui :is(.opblock-tag, .opblock-section-header, .response-controls) { flex-wrap: wrap; gap: 6px; }
    .swagger-ui :is(select, input) { min-width: 0 !important; max-width: 100%; }
    .swagger-ui .model-box { display: block; overflow-x: auto; }
  }`;

/** Serves the document at /openapi.json and Swagger UI, from the package's own files, at /docs. */
export function serveDocs(app: INestApplication, dialects: readonly Dialect[]): void {
  let document: OpenAPIObject | undefined;
  SwaggerModule.setup('docs', app, () => (document ??= describeApi(app, dialects)), {
    raw: ['json'],
    jsonDocumentUrl: 'openapi.json',
    customSiteTitle: 'credit-ledger API',
    // The page's template has no viewport, without which a phone lays it out for a desk, and no other place for one.
    customCss: `${ON_A_PHONE}</style><meta name="viewport" content="width=device-width, initial-scale=1"><style>`,
    swaggerOptions: { validatorUrl: null },
  });
}

function describeErrors(path: string, operation: Operation, dialect: Dialect): void {
  const codesByStatus = new Map<number, ErrorCode[]>();
  for (const code of errorsOf(path, operation)) {
    const { status } = dialect.render(new ApiError(code, ''), { path, id: '' });
    codesByStatus.set(status, [...(codesByStatus.get(status) ?? []), code]);
  }
  delete operation[REFUSALS];

  for (const [status, codes] of codesByStatus) {
    operation.responses[status] ??= {
      description: codes
        .map((code) => `${ERRORS[code].title}${dialect.prefix === '/' ? ` (\`${code}\`)` : ''}.`)
        .join(' '),
      headers: status === 429 || status === 503 ? RETRY_AFTER : undefined,
      content: { [dialect.contentType]: { schema: { $ref: getSchemaPath(dialect.schema) } } },
    };
  }
}

function errorsOf(path: string, operation: Operation): Set<ErrorCode> {
  const codes = operation[REFUSALS] ?? [];
  if (operation.security?.length === 0) return new Set(codes);
  return new Set<ErrorCode>([
    'validation_failed',
    'unauthenticated',
    'forbidden',
    'rate_limited',
    'unavailable',
    ...(path.includes('{') ? ['not_found' as const] : []),
    ...(operation.requestBody ? ['too_large' as const] : []),
    ...codes,
  ]);
}
