import { USAGE_FIELDS } from '@app/domain';
import { Faultless, Field } from '../../../plumbing/input/field';
import { MAX_PROSE, Metadata, OneOf, pairsFault, Text, Uuid } from '../../../plumbing/input/fields';
import { isRecord } from '../../../plumbing/input/read';
import { MAX_NAME, textFault } from '../../../plumbing/input/text';
import { PricingRequest } from '../prices/pricing';

const MAX_LABELS = 5;
export const LABEL_KEY = /^[a-z0-9_]{1,40}$/;

export const OwnMetadata = (): PropertyDecorator =>
  Metadata({ optional: true, description: 'Up to 50 text values of your own. They can never be erased.' });

/** What a consumption, a hold and a capture say of the work. */
export class UsageRequest extends PricingRequest {
  @OwnMetadata() metadata?: Record<string, string>;

  @Field(
    {
      optional: true,
      description: `Up to ${MAX_LABELS} values for reports to go by. A key is up to 40 of \`a-z\`, \`0-9\` and \`_\`. They can never be erased.`,
      schema: {
        type: Object,
        additionalProperties: { type: 'string', maxLength: MAX_NAME },
        maxProperties: MAX_LABELS,
      },
    },
    Faultless(labelsFault),
  )
  labels?: Record<string, string>;

  @Uuid({ optional: true, description: 'The asset that was made or used.' })
  asset_id?: string;

  @Text({ optional: true, description: 'The agent that did the work.' })
  agent_id?: string;

  @Text({ min: 0, optional: true, description: "The agent's display name." })
  agent_name?: string;

  @OneOf(USAGE_FIELDS.agent_type, { optional: true, description: "The agent's role." })
  agent_type?: 'main' | 'subagent';

  @OneOf(USAGE_FIELDS.source, { optional: true, description: 'Where the request came from.' })
  source?: 'web' | 'api';

  @Text({ optional: true, description: "The model's provider." })
  provider?: string;

  @Text({ optional: true, description: 'The model that was called.' })
  model?: string;

  @Text({ optional: true, description: 'The conversation that the work belongs to.' })
  conversation_id?: string;

  @Text({ min: 0, max: MAX_PROSE, optional: true, description: 'The work, in words.' })
  description?: string;
}

function labelsFault(labels: unknown): string | undefined {
  if (!isRecord(labels)) return 'must be an object of text values';
  return pairsFault(labels, MAX_LABELS, (value, key) => {
    if (!LABEL_KEY.test(key)) return 'keys must be 1 to 40 of a-z, 0-9 and _';
    const fault = textFault(value, 0, MAX_NAME);
    return fault && `values ${fault}`;
  });
}
