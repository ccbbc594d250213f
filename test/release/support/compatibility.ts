type Direction = 'input' | 'output';

const UPPER_BOUNDS = ['maximum', 'maxLength', 'maxItems', 'maxProperties'];
const LOWER_BOUNDS = ['minimum', 'minLength', 'minItems'];

/** The ways in which a program written for one OpenAPI document could fail against another. */
export function breaksBetween(before: any, after: any): string[] {
  /** Compares each member of a map with its successor, which must exist. */
  function each(at: string, old: object = {}, now: any = {}, compare: (at: string, old: any, now: any) => string[]) {
    return Object.entries(old).flatMap(([name, value]) =>
      now[name] === undefined ? [`${at} ${name} is gone`] : compare(`${at} ${name}`, value, now[name]),
    );
  }

  function operation(at: string, old: any, now: any): string[] {
    const content = (at: string, direction: Direction, old: any, now: any) =>
      each(at, old?.content, now?.content, (at, old, now) => schema(at, direction, old.schema, now.schema));
    return [
      ...when(old.operationId !== now.operationId, `${at} has another operationId`),
      ...when(needsKey(now) && !needsKey(old), `${at} now needs a key`),
      ...schema(at, 'input', parametersOf(old), parametersOf(now)),
      ...when(now.requestBody?.required && !old.requestBody?.required, `${at} now requires a body`),
      ...content(`${at} body`, 'input', old.requestBody, now.requestBody),
      ...each(at, old.responses, now.responses, (at, old, now) => [
        ...each(`${at} header`, old.headers, now.headers, () => []),
        ...content(at, 'output', old, now),
      ]),
    ];
  }

  function schema(at: string, direction: Direction, oldReference: any, newReference: any): string[] {
    const [old, now] = [resolve(before, oldReference), resolve(after, newReference)];
    if (old.oneOf) return old.oneOf.flatMap((choice: any) => schema(at, direction, choice, now));
    if (now.oneOf) {
      const attempts: string[][] = now.oneOf.map((choice: any) => schema(at, direction, old, choice));
      return attempts.sort((a, b) => a.length - b.length)[0]!;
    }
    return [
      ...when(old.type !== now.type, `${at} changed from ${old.type} to ${now.type}`),
      ...missing(old.enum, now.enum ?? old.enum).map((choice) => `${at} lost the choice ${choice}`),
      ...(direction === 'input' ? stricterInput : looserOutput)(at, old, now),
      ...each(at, old.properties, now.properties, (at, old, now) => schema(at, direction, old, now)),
      ...['items', 'additionalProperties']
        .filter((inner) => typeof old[inner] === 'object')
        .flatMap((inner) => schema(`${at} ${inner}`, direction, old[inner], now[inner])),
    ];
  }

  return each('route', before.paths, after.paths, (at, old, now) => each(at, old, now, operation));
}

function stricterInput(at: string, old: any, now: any): string[] {
  const tightened = [
    ...UPPER_BOUNDS.filter((bound) => now[bound] < (old[bound] ?? Infinity)),
    ...LOWER_BOUNDS.filter((bound) => now[bound] > (old[bound] ?? -Infinity)),
    // No integer that was valid is too large for int64.
    ...['enum', 'pattern', 'format'].filter((rule) => now[rule] && !old[rule] && now[rule] !== 'int64'),
  ];
  return [
    ...missing(now.required, old.required).map((name) => `${at} now requires ${name}`),
    ...tightened.map((rule) => `${at} has a stricter ${rule}`),
    ...when(old.nullable && !now.nullable, `${at} no longer takes null`),
    ...when('default' in old && String(old.default) !== String(now.default), `${at} has another default`),
  ];
}

function looserOutput(at: string, old: any, now: any): string[] {
  return [
    ...missing(old.required, now.required).map((name) => `${at} may now lack ${name}`),
    ...when(now.nullable && !old.nullable, `${at} may now be null`),
  ];
}

/** Follows references. The documents use `allOf` only to put keywords beside one. */
function resolve(document: any, { $ref, allOf = [], ...own }: any = {}): any {
  const inherited = $ref ? [document.components.schemas[$ref.split('/').at(-1)]] : allOf;
  return Object.assign({}, ...inherited.map((part: any) => resolve(document, part)), own);
}

function parametersOf({ parameters = [] }: any): object {
  const name = (parameter: any) => `${parameter.in}:${parameter.name}`;
  return {
    properties: Object.fromEntries(parameters.map((parameter: any) => [name(parameter), parameter.schema])),
    required: parameters.filter((parameter: any) => parameter.required).map(name),
  };
}

const needsKey = ({ security = [] }: any) => security.length > 0;
const missing = (wanted: unknown[] = [], present: unknown[] = []) => wanted.filter((item) => !present.includes(item));
const when = (broken: boolean, message: string) => (broken ? [message] : []);
