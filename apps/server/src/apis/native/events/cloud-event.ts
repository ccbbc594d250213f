import type { IncomingHttpHeaders } from 'node:http';
import type { ApiKey } from '@app/keys';
import { requireScope } from '../../../plumbing/auth/access';
import { invalid } from '../../../plumbing/errors/api-error';
import { parseJson } from '../../../plumbing/http/parse-json';
import { fieldsOf } from '../../../plumbing/input/field';
import { OneOf, Text, Time } from '../../../plumbing/input/fields';
import { isRecord, readBody } from '../../../plumbing/input/read';
import { decodeHeader, isStorable, percentDecode } from '../../../plumbing/input/text';
import { Property } from '../../../plumbing/openapi/property';
import type { Order } from '../batch/batch-poster';
import { ConsumptionRequest, scopeFor } from '../entries/entries.requests';

class Attributes {
  @OneOf(['1.0'], { description: 'The version of CloudEvents.' })
  specversion!: string;

  @Text({ description: 'With `source`, makes the event idempotent.' })
  id!: string;

  @Text({ description: 'The system that sent the event.' })
  source!: string;

  @Text({ description: 'Any type will do.' })
  type!: string;

  @Text({ description: "The account's UUID or `external_id`." })
  subject!: string;

  @Time({ optional: true, description: "The entry's `occurred_at`." })
  time?: string;
}

/** The structured form, for the OpenAPI document. */
export class CloudEvent extends Attributes {
  @Property(ConsumptionRequest, 'The consumption.') data!: ConsumptionRequest;
}

export const ATTRIBUTES = [...fieldsOf(Attributes).keys()];

/** Reads an event in its structured form. Other attributes, which brokers add freely, are ignored. */
export function readCloudEvent(key: ApiKey, event: unknown): Order {
  if (!isRecord(event)) throw invalid('event', 'must be a JSON object');
  if (Object.values(event).some((value) => typeof value === 'string' && !isStorable(value))) {
    throw invalid('event', 'must not contain U+0000 or a lone surrogate');
  }
  const known = Object.fromEntries(ATTRIBUTES.map((name) => [name, event[name] ?? null]));
  const { id, source, subject, time } = readBody(Attributes, known);

  const body = readBody(ConsumptionRequest, dataOf(event), 'data');
  requireScope(key, scopeFor('consume', body));
  body.occurred_at ??= time;
  if (time && body.occurred_at !== time) throw invalid('data.occurred_at', "must not differ from the event's time");
  return { account: subject, idempotency: { source, id }, input: { type: 'consume', body } };
}

/** The structured form of an event in binary mode. */
export function fromBinary(headers: IncomingHttpHeaders, data: unknown): object {
  if (headers['ce-specversion'] === undefined) {
    throw invalid('ce-specversion', 'is required, unless the Content-Type is application/cloudevents+json');
  }
  const attributes = ATTRIBUTES.map((name) => {
    const value = headers[`ce-${name}`];
    return [name, typeof value === 'string' ? decodeAttribute(`ce-${name}`, value) : null] as const;
  });
  return { ...Object.fromEntries(attributes), data };
}

function dataOf({ data, data_base64 }: Record<string, unknown>): unknown {
  return data ?? (typeof data_base64 === 'string' ? parseJson(Buffer.from(data_base64, 'base64')) : undefined);
}

/** The HTTP binding quotes and percent-encodes a value. Not every SDK does, so a stray % stands for itself. */
function decodeAttribute(header: string, value: string): string {
  const unquoted = /^"(.*)"$/.exec(value)?.[1]?.replace(/\\(.)/g, '$1') ?? value;
  return decodeHeader(header, unquoted).replace(/(%[0-9a-f]{2})+/gi, (escapes) => percentDecode(header, escapes));
}
