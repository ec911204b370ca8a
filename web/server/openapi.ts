// The OpenAPI description of the routes, with its schemas made from those that the server checks with.
import { z } from 'zod';
import { VERSION } from '../../src/basics/version.js';
import { jobSchema } from '../../src/job/job.js';
import { resultSchema } from '../../src/job/result.js';
import { planSchema } from '../../src/plans/plan.js';
import {
  continuationSchema,
  downloadQuerySchema,
  LONGEST_WAIT_SECONDS,
  problemSchema,
  readingSchema,
  readOptionsSchema,
  renamingSchema,
  serverInfoSchema,
  statusSchema,
  stockItemSchema,
  stockReadingSchema,
  submissionSchema,
  unitsSchema,
  unreadSchema,
} from '../api.js';
import {
  bookedSchema,
  bookingRequestSchema,
  bookingStateSchema,
  movementSchema,
  stockChangeSchema,
  storeSchema,
} from '../store/api.js';
import { ALL_FORMATS } from './threads/download.js';

const SCHEMAS = {
  Job: jobSchema,
  Result: resultSchema,
  Plan: planSchema,
  Server: serverInfoSchema,
  Reading: readingSchema,
  ReadOptions: readOptionsSchema,
  Unread: unreadSchema,
  Renaming: renamingSchema,
  StockItem: stockItemSchema,
  StockReading: stockReadingSchema,
  StockChange: stockChangeSchema,
  Store: storeSchema,
  Movement: movementSchema,
  BookingRequest: bookingRequestSchema,
  BookingState: bookingStateSchema,
  Booked: bookedSchema,
  Submission: submissionSchema,
  Continuation: continuationSchema,
  Status: statusSchema,
  Problem: problemSchema,
};

const REFUSALS = {
  400: 'The request is at fault.',
  401: 'The token is missing or wrong.',
  403: 'The Host or the Origin is not allowed.',
  404: 'There is no such thing.',
  409: 'The job or the store is not in a state for this.',
  413: 'The request is over the upload limit.',
  429: 'As many jobs as the server allows are running.',
  507: 'The disk did not take the change, and nothing has changed.',
};

const uri = (name: string): string => `#/components/schemas/${name}`;
const named = (name: keyof typeof SCHEMAS): object => ({ $ref: uri(name) });
const json = (schema: object): object => ({ 'application/json': { schema } });
const answer = (description: string, schema: object): object => ({ description, content: json(schema) });
const inPath = (name: string): object => ({ name, in: 'path', required: true, schema: { type: 'string' } });
const inQuery = (name: string, description: string, schema: object): object => ({
  name,
  in: 'query',
  description,
  schema,
});

function operation(
  operationId: string,
  summary: string,
  answers: object,
  refusals: (keyof typeof REFUSALS)[] = [],
  request: object = {},
): object {
  const refused = [...refusals, 401 as const, 403 as const].map((code) => [
    code,
    answer(REFUSALS[code], named('Problem')),
  ]);
  return { operationId, summary, ...request, responses: { ...Object.fromEntries(refused), ...answers } };
}

function componentSchemas(): object {
  const registry = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(SCHEMAS)) registry.add(schema, { id });
  const { schemas } = z.toJSONSchema(registry, { io: 'input', uri });
  return Object.fromEntries(Object.entries(schemas).map(([name, { $id, $schema, ...schema }]) => [name, schema]));
}

const STATUS = { 200: answer("The job's status.", named('Status')) };
const OUTCOME = { anyOf: [named('Result'), named('Plan')] };
const BINARY = { type: 'string', format: 'binary' };
const UPLOAD = {
  type: 'object',
  required: ['file'],
  properties: {
    file: { type: 'array', items: BINARY, description: 'The extension of each name says how it is read.' },
    units: { enum: unitsSchema.options, description: 'For a drawing that states none.' },
    options: { ...named('ReadOptions'), description: 'As JSON text.' },
  },
};
const MULTIPART = { requestBody: { required: true, content: { 'multipart/form-data': { schema: UPLOAD } } } };
const STOCK = { 200: answer('All of it.', { type: 'array', items: named('StockItem') }) };
const STORE = { 200: answer('The store.', named('Store')) };
const body = (name: keyof typeof SCHEMAS): object => ({ requestBody: { required: true, content: json(named(name)) } });

const DOWNLOAD_QUERY = Object.entries(z.toJSONSchema(downloadQuerySchema).properties ?? {}).map(([name, property]) => {
  const { description = '', ...schema } = property as { description?: string };
  return inQuery(name, description, schema);
});

const PATHS = {
  '/api/server': {
    get: operation('getServer', 'What this server offers', { 200: answer('Its facts.', named('Server')) }),
  },
  '/api/examples/{name}': {
    parameters: [inPath('name')],
    get: operation(
      'getExample',
      'An example file',
      { 200: { description: 'The file.', content: { '*/*': { schema: BINARY } } } },
      [404],
    ),
  },
  '/api/read': {
    post: operation(
      'readFiles',
      'Read files into one job, and keep nothing',
      {
        200: answer('The job, which may still lack stock.', named('Reading')),
        400: answer('No job came of it. The doubts may offer a way on.', named('Unread')),
      },
      [413],
      MULTIPART,
    ),
  },
  '/api/read-stock': {
    post: operation(
      'readStock',
      'Read lists of stock, drawings of remnants and files of offcuts, and keep nothing',
      { 200: answer('The sheets.', named('StockReading')) },
      [400, 413],
      MULTIPART,
    ),
  },
  '/api/stock': {
    get: operation('getStock', 'The stock that the server remembers', STOCK),
    patch: operation(
      'changeStock',
      'Change the stock in one movement',
      STOCK,
      [400, 409, 413, 507],
      body('StockChange'),
    ),
  },
  '/api/store': {
    get: operation(
      'getStore',
      'The stock with its record of movements',
      { ...STORE, 204: { description: 'It is as known.' } },
      [],
      {
        parameters: [inQuery('known', 'The tag of an earlier answer.', { type: 'string' })],
      },
    ),
  },
  '/api/store/movements/{id}/undo': {
    parameters: [inPath('id')],
    post: operation('undoMovement', 'Undo a movement, once', STORE, [404, 409, 507]),
  },
  '/api/jobs': {
    get: operation('listJobs', 'List the jobs', {
      200: answer('Newest first.', { type: 'array', items: named('Status') }),
    }),
    post: operation(
      'startJob',
      'Start a job',
      { 201: answer('It has started.', named('Status')) },
      [400, 413, 429],
      body('Submission'),
    ),
  },
  '/api/jobs/{id}': {
    parameters: [inPath('id')],
    get: operation('getStatus', "A job's status", STATUS, [400, 404], {
      parameters: [
        inQuery('wait', 'Seconds to wait for the run to end.', {
          type: 'number',
          minimum: 0,
          maximum: LONGEST_WAIT_SECONDS,
        }),
      ],
    }),
    patch: operation('renameJob', 'Give a job another name', STATUS, [400, 404, 413], body('Renaming')),
    delete: operation('deleteJob', 'Stop a job and forget it', { 204: { description: 'It is gone.' } }, [404]),
  },
  '/api/jobs/{id}/input': {
    parameters: [inPath('id')],
    get: operation('getInput', 'The job as it was started', { 200: answer('The job.', named('Job')) }, [404]),
  },
  '/api/jobs/{id}/result': {
    parameters: [inPath('id')],
    get: operation(
      'getResult',
      'The best verified layout so far',
      {
        200: {
          description: 'The file, or a zip where the format needs a file for each sheet.',
          headers: {
            'Islenest-Warning': {
              description: 'What will not be cut as drawn, percent-encoded.',
              schema: { type: 'string' },
            },
          },
          content: { ...json(OUTCOME), '*/*': { schema: BINARY } },
        },
      },
      [400, 404, 409],
      {
        parameters: [inQuery('format', 'The kind of file.', { enum: ALL_FORMATS, default: 'json' }), ...DOWNLOAD_QUERY],
      },
    ),
    put: operation('putResult', 'Replace the layout by another valid one', STATUS, [400, 404, 409, 413], {
      requestBody: { required: true, content: json(OUTCOME) },
    }),
  },
  '/api/jobs/{id}/book': {
    parameters: [inPath('id')],
    get: operation(
      'getBooking',
      'Whether the order is booked, and what the store lacks for this layout',
      { 200: answer('Nothing is changed.', named('BookingState')) },
      [400, 404, 409],
      {
        parameters: [inQuery('units', 'Of the sizes in warnings.', { enum: unitsSchema.options })],
      },
    ),
    post: operation(
      'book',
      "Take the layout's sheets out of the store and put its offcuts in, once",
      { 200: answer('The order is booked.', named('Booked')) },
      [400, 404, 409, 413, 507],
      {
        requestBody: { content: json(named('BookingRequest')) },
      },
    ),
  },
  '/api/jobs/{id}/stop': {
    parameters: [inPath('id')],
    post: operation('stopJob', 'Stop, and keep the best layout', STATUS, [404]),
  },
  '/api/jobs/{id}/continue': {
    parameters: [inPath('id')],
    post: operation('continueJob', 'Keep improving the best layout', STATUS, [400, 404, 409, 413, 429], {
      requestBody: { content: json(named('Continuation')) },
    }),
  },
};

export function openApiDocument(): object {
  return {
    openapi: '3.1.0',
    info: { title: 'islenest', version: VERSION, description: 'The HTTP API of `islenest serve`.' },
    security: [{ token: [] }, {}],
    paths: PATHS,
    components: {
      schemas: componentSchemas(),
      securitySchemes: { token: { type: 'http', scheme: 'bearer', description: 'Where --web-token is set.' } },
    },
  };
}
