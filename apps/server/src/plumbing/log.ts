import type { LoggerService } from '@nestjs/common';
import pino from 'pino';

export type Log = pino.Logger;

/** Injects the log: `@Inject(LOG) log: Log`. Nest's own `Logger` writes to it too. */
export const LOG = Symbol('log');

/** JSON lines on standard error, which leaves standard output to the command line. */
export function createLog(level: string, destination: pino.DestinationStream = process.stderr): Log {
  return pino(
    {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError },
    },
    destination,
  );
}

/** A failed query carries its parameters, which may be secrets, so only these members are kept. */
function describeError(error: unknown): unknown {
  if (!(error instanceof Error)) return String(error);
  const code = 'code' in error ? error.code : undefined;
  return { type: error.constructor.name, message: error.message, code, stack: error.stack };
}

/** Nest's account of its own start, a line for each module and route, is of use only when debugging. */
const STARTUP = new Set(['NestFactory', 'InstanceLoader', 'RoutesResolver', 'RouterExplorer', 'NestApplication']);

export function asNestLogger(log: Log): LoggerService {
  const at =
    (level: pino.Level) =>
    (message: unknown, ...rest: unknown[]): void => {
      const context = typeof rest.at(-1) === 'string' ? (rest.pop() as string) : undefined;
      const write = log[level === 'info' && STARTUP.has(context ?? '') ? 'trace' : level].bind(log);
      if (message instanceof Error) write({ context, err: message }, message.message);
      else if (typeof message === 'object') write({ context, ...message });
      else write({ context, err: rest[0] }, message as string);
    };
  return {
    fatal: at('fatal'),
    error: at('error'),
    warn: at('warn'),
    log: at('info'),
    debug: at('debug'),
    verbose: at('trace'),
  };
}
