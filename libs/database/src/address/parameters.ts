import { UserError } from '@app/settings';
import { unescape } from 'node:querystring';
import { readService } from './service-file';

const BEFORE_QUERY =
  /^[^/]*\/\/(?:(?<user>[^:/]*)(?::(?<password>[^/]*))?@)?(?<host>\[[^\]]*\]|[^:/]*)(?::(?<port>[^/]*))?(?:\/(?<dbname>[^#]*))?/s;

/** The other variables are PG and the parameter's name, in capitals and without underscores. */
const VARIABLES = new Map([
  ['dbname', 'PGDATABASE'],
  ['application_name', 'PGAPPNAME'],
]);

/** The values of `ssl` and `requiressl`, older spellings of `sslmode`, that do not ask for TLS. */
const NO_DEMAND = /^(|0|false|off|no|disable|allow|prefer)$/i;

/** A connection's parameters, in libpq's order: the URL's query, the rest of the URL, a service, the PG* variables. */
export class Parameters {
  /** Whether an older spelling asks for TLS, and no `sslmode` outranks it. */
  readonly demandsTls: boolean;
  private readonly sources: ReadonlyMap<string, string>[];

  constructor(
    url: string,
    private readonly env: NodeJS.ProcessEnv,
  ) {
    const [base = '', text = ''] = url.split(/\?(.*)/s);
    const query = [...new URLSearchParams(text.replaceAll('+', '%2B'))];
    const parts = Object.entries(BEFORE_QUERY.exec(base)?.groups ?? {});
    this.sources = [new Map(query), new Map(parts.map(([name, part = '']) => [name, unescape(part)]))];
    const service = this.optional('service');
    if (service) this.sources.push(readService(service, env));

    const [name, value = ''] = query.findLast(([name]) => /^(ssl|requiressl|sslmode)$/.test(name)) ?? [];
    const inVariables = !this.get('sslmode') && !NO_DEMAND.test(env.PGREQUIRESSL ?? env.PGSSL ?? '');
    this.demandsTls = name ? name !== 'sslmode' && !NO_DEMAND.test(value) : inVariables;
  }

  /** The first value that is not empty. */
  get(name: string): string | undefined {
    return this.values(name).find(Boolean);
  }

  /** For a parameter that can be done without: an empty value switches off those that it outranks. */
  optional(name: string): string | undefined {
    return this.values(name).find((value) => value !== undefined) || undefined;
  }

  oneOf<Value extends string>(name: string, values: readonly Value[]): Value | undefined {
    const value = this.get(name);
    const known = values.find((one) => one === value);
    if (value && !known) throw new UserError(`${name} must be one of ${values.join(', ')}, not "${value}".`);
    return known;
  }

  private values(name: string): (string | undefined)[] {
    const variable = VARIABLES.get(name) ?? `PG${name.replaceAll('_', '').toUpperCase()}`;
    return [...this.sources.map((source) => source.get(name)), this.env[variable]];
  }
}
