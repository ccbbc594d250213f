import type { Ledger } from '../support';

export interface Operation {
  method: string;
  path: string;
  parameters: { name: string; in: 'path' | 'query' | 'header'; required?: boolean; schema: any }[];
  requestBody?: { content: Record<string, { schema: any }> };
  responses: Record<string, unknown>;
}

export const nameOf = ({ method, path }: Operation) => `${method} ${path}`;

/** Every operation of the served OpenAPI document, with its references resolved. */
export async function readOperations(ledger: Ledger): Promise<Operation[]> {
  const { body: document } = await ledger.api.get('/openapi.json').expect(200);
  const resolve = (node: any): any => {
    if (typeof node !== 'object' || node === null) return node;
    if (Array.isArray(node)) return node.map(resolve);
    if (node.$ref) return resolve(document.components.schemas[node.$ref.split('/').at(-1)]);
    if (node.allOf) return Object.assign({}, ...resolve(node.allOf));
    return Object.fromEntries(Object.entries(node).map(([name, value]) => [name, resolve(value)]));
  };
  return Object.entries<any>(document.paths).flatMap(([path, item]) =>
    Object.entries<any>(item).map(([method, { parameters = [], requestBody, responses }]) => ({
      method: method.toUpperCase(),
      path,
      parameters: resolve(parameters),
      requestBody: resolve(requestBody),
      responses,
    })),
  );
}
