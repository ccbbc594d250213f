import { Controller, Get, Res } from '@nestjs/common';
import { ApiProduces, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { prometheusContentType } from 'prom-client';
import { Endpoint } from '../../plumbing/openapi/endpoint';
import { Metrics } from './metrics';

@ApiTags('Health')
@Controller('metrics')
export class MetricsController {
  constructor(private readonly metrics: Metrics) {}

  @Get()
  @ApiProduces('text/plain')
  @Endpoint({ id: 'getMetrics', summary: "This replica's metrics, for Prometheus", access: 'audit', answer: String })
  async page(@Res() reply: FastifyReply): Promise<void> {
    const page = await this.metrics.page();
    // A buffer goes out as it is, where a string would be written as JSON.
    await reply.type(prometheusContentType).send(Buffer.from(page));
  }
}
