import { WebhooksModule } from '@app/webhooks';
import { Module } from '@nestjs/common';
import { Metrics } from './metrics';
import { MetricsController } from './metrics.controller';

@Module({ imports: [WebhooksModule], controllers: [MetricsController], providers: [Metrics] })
export class MetricsModule {}
