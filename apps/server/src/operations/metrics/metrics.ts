import { setTimeout as sleep } from 'node:timers/promises';
import { Database } from '@app/database';
import { COMMAND_TYPES } from '@app/domain';
import { Filler, Sealer, Sweeper, Writer } from '@app/ledger';
import { Dispatcher } from '@app/webhooks';
import { Injectable } from '@nestjs/common';
import type { FastifyInstance } from 'fastify';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];
const COMMANDS = [1, 2, 5, 10, 25, 50, 100, 250, 500, 1000];
/** How long a scrape waits for the database. */
const PATIENCE_MS = 2_000;

/**
 * Every label takes its values from the code, never from a request, so the number of series is bounded. A series that
 * an alert reads starts at 0, because Prometheus sees no increase in one that first appears with a 1.
 */
@Injectable()
export class Metrics {
  private readonly registry = new Registry();
  private scraped = false;

  constructor(
    database: Database,
    writer: Writer,
    sealer: Sealer,
    sweeper: Sweeper,
    filler: Filler,
    dispatcher: Dispatcher,
  ) {
    this.watchWriter(writer);
    this.watchWebhooks(dispatcher);

    const databaseUp = (): Promise<number> => database.reads.query('SELECT').then(() => 1);
    this.probe('database_up', 'Whether the database answers', databaseUp, 0);
    this.probe('sealer_lag_seconds', 'Age of the oldest event without a position', () => sealer.lagSeconds());
    this.probe('sweeper_lag_seconds', 'How overdue the oldest expiry or refill is', () => sweeper.lagSeconds());
    this.probe('upgrade_events_left', 'Older events that an upgrade has yet to read', () => filler.eventsLeft());
  }

  /** Call it before any route is registered. */
  watchRequests(fastify: FastifyInstance): void {
    const duration = new Histogram({
      ...this.named('http_request_duration_seconds', 'Time to answer a request'),
      labelNames: ['method', 'route', 'status'],
      buckets: SECONDS,
    });
    duration.zero({ method: 'any', route: 'unmatched', status: 500 });
    fastify.addHook('onRoute', ({ method: methods, url: route }) => {
      // Fastify gives every GET a HEAD, which would add half as many series again.
      for (const method of [methods].flat()) if (method !== 'HEAD') duration.zero({ method, route, status: 500 });
    });
    const unavailable = new Counter(this.named('http_unavailable_total', 'Requests answered 503, health checks aside'));

    fastify.addHook('onResponse', ({ method, routeOptions: { url } }, { statusCode, elapsedTime }, done) => {
      duration.observe(
        { method: url ? method : 'any', route: url ?? 'unmatched', status: statusCode },
        elapsedTime / 1000,
      );
      if (statusCode === 503 && !url?.startsWith('/health/')) unavailable.inc();
      done();
    });
  }

  page(): Promise<string> {
    // These sample the event loop all the time, which a server that nobody scrapes need not pay for.
    if (!this.scraped) collectDefaultMetrics({ register: this.registry });
    this.scraped = true;
    return this.registry.metrics();
  }

  private watchWriter(writer: Writer): void {
    const commands = new Counter({
      ...this.named('commands_total', 'Commands answered'),
      labelNames: ['command', 'outcome'],
    });
    for (const command of COMMAND_TYPES) {
      for (const outcome of ['unavailable', 'internal_error']) commands.inc({ command, outcome }, 0);
    }
    writer.on('answered', (command, outcome) => commands.inc({ command, outcome }));

    const size = new Histogram({ ...this.named('commit_size', 'Commands in one transaction'), buckets: COMMANDS });
    const time = new Histogram({
      ...this.named('commit_duration_seconds', 'Time a transaction took'),
      buckets: SECONDS,
    });
    writer.on('committed', (count, milliseconds) => {
      size.observe(count);
      time.observe(milliseconds / 1000);
    });

    const depth: Gauge = new Gauge({
      ...this.named('queue_depth', 'Commands accepted and not yet answered'),
      collect: () => depth.set(writer.depth),
    });
  }

  private watchWebhooks(dispatcher: Dispatcher): void {
    const deliveries = new Counter(this.named('webhook_deliveries_total', 'Attempts that a receiver accepted'));
    const failures = new Counter(this.named('webhook_failures_total', 'Attempts that failed'));
    dispatcher.on('attempted', (delivered) => (delivered ? deliveries : failures).inc());

    const { backlog } = dispatcher;
    this.probe('webhook_lag_seconds', 'How overdue the oldest attempt is', () => backlog.lagSeconds());
    this.probe('webhook_oldest_pending_seconds', 'Age of the oldest pending delivery', () => backlog.oldestSeconds());
    this.probe('webhook_failed_deliveries', 'Deliveries that were given up', () => backlog.failedDeliveries());
    this.probe('webhooks_paused', 'Webhooks that are not enabled', () => backlog.pausedWebhooks());
  }

  /** A gauge read from the database at each scrape. While that hangs, scrapes share one query and do not pile up. */
  private probe(name: string, help: string, read: () => Promise<number>, unanswered = NaN): void {
    let reading: Promise<number> | undefined;
    new Gauge({
      ...this.named(name, help),
      async collect() {
        reading ??= read()
          .catch(() => unanswered)
          .finally(() => (reading = undefined));
        this.set(await Promise.race([reading, sleep(PATIENCE_MS, unanswered, { ref: false })]));
      },
    });
  }

  private named(name: string, help: string): { name: string; help: string; registers: Registry[] } {
    return { name: `ledger_${name}`, help, registers: [this.registry] };
  }
}
