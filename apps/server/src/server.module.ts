import { Database } from '@app/database';
import { LedgerModule } from '@app/ledger';
import { Settings } from '@app/settings';
import { type DynamicModule, Module } from '@nestjs/common';
import { CqrsModule } from '@nestjs/cqrs';
import { AgentnetModule } from './agentnet/agentnet.module';
import { ADMIN_SECRET, AuthModule } from './auth/auth.module';
import { HealthModule } from './health/health.module';
import { LOG, type Log } from './log';
import { MetricsModule } from './metrics/metrics.module';
import { NativeModule } from './native/native.module';
import { RecoupModule } from './recoup/recoup.module';
import { RoughyModule } from './roughy/roughy.module';

interface Environment {
  settings: Settings;
  database: Database;
  adminKey: string;
  log: Log;
}

@Module({
  // prettier-ignore
  imports: [
    CqrsModule.forRoot(),
    LedgerModule,
    AuthModule,
    HealthModule,
    MetricsModule,
    NativeModule,
    RecoupModule,
    RoughyModule,
    AgentnetModule,
  ],
})
export class ServerModule {
  /** Makes the environment injectable everywhere. Without one the module can be described, but not run. */
  static with(environment?: Environment): DynamicModule {
    const providers = [
      { provide: Settings, useFactory: () => environment?.settings },
      { provide: Database, useFactory: () => environment?.database },
      { provide: ADMIN_SECRET, useFactory: () => environment?.adminKey },
      { provide: LOG, useFactory: () => environment?.log },
    ];
    return { module: ServerModule, global: true, providers, exports: providers };
  }
}
