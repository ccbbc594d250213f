import { Database } from '@app/database';
import { LedgerModule } from '@app/ledger';
import { Settings } from '@app/settings';
import { type DynamicModule, Module } from '@nestjs/common';
import { CqrsModule } from '@nestjs/cqrs';
import { AgentnetModule } from './apis/agentnet/agentnet.module';
import { ADMIN_SECRET, AuthModule } from './plumbing/auth/auth.module';
import { HealthModule } from './operations/health/health.module';
import { LOG, type Log } from './plumbing/log';
import { MetricsModule } from './operations/metrics/metrics.module';
import { NativeModule } from './apis/native/native.module';
import { RecoupModule } from './apis/recoup/recoup.module';
import { RoughyModule } from './apis/roughy/roughy.module';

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
