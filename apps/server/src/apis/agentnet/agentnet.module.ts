import { Module } from '@nestjs/common';
import { BalancesController } from './balances.controller';
import { UsageController } from './usage.controller';

@Module({ controllers: [BalancesController, UsageController] })
export class AgentnetModule {}
