import { Integer, Text } from './fields';

/** The parameters of every native list. */
export class PageQuery {
  @Integer({ min: 1, max: 1000, default: 100, description: 'The most rows to return.' })
  limit!: number;

  @Text({ max: 4096, optional: true, description: 'The `next_cursor` of the page before.' })
  cursor?: string;
}
