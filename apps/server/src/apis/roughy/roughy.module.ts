import { Module } from '@nestjs/common';
import { RoughyController } from './roughy.controller';

@Module({ controllers: [RoughyController] })
export class RoughyModule {}
