import { UserError } from '@app/settings';

/** The query of a PostgreSQL URL, with libpq's PG* variables behind it. What is not taken is left for `pg`. */
export class Parameters {
  private readonly given: URLSearchParams;

  constructor(
    query: string,
    private readonly env: NodeJS.ProcessEnv,
  ) {
    this.given = new URLSearchParams(query.replaceAll('+', '%2B'));
  }

  peek(name: string): string | undefined {
    return (this.given.get(name) ?? this.env[`PG${name.replaceAll('_', '').toUpperCase()}`]) || undefined;
  }

  take(name: string): string | undefined {
    const value = this.peek(name);
    this.given.delete(name);
    return value;
  }

  oneOf<Value extends string>(name: string, values: readonly Value[]): Value | undefined {
    const value = this.take(name);
    const known = values.find((one) => one === value);
    if (value && !known) throw new UserError(`${name} must be one of ${values.join(', ')}, not "${value}".`);
    return known;
  }

  rest(): string {
    return this.given.size > 0 ? `?${this.given.toString()}` : '';
  }
}
