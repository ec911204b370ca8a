// Loads proto/, typed by what is generated from it.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { loadPackageDefinition } from '@grpc/grpc-js';
import { loadSync, type PackageDefinition } from '@grpc/proto-loader';
import type { ProtoGrpcType as EvaluatorProto } from '../../proto/gen/evaluator.js';
import type { ProtoGrpcType as StoreProto } from '../../proto/gen/store.js';

const ROOT = join(dirname(createRequire(import.meta.url).resolve('#package')), 'proto');

export function loadProto(...names: string[]): PackageDefinition {
  const files = names.map((name) => `islenest/v1/${name}.proto`);
  return loadSync(files, { includeDirs: [ROOT], longs: Number, enums: String, defaults: true });
}

/** Every message and service, by name. */
export const v1 = (loadPackageDefinition(loadProto('store', 'evaluator')) as unknown as StoreProto & EvaluatorProto)
  .islenest.v1;

export interface Codec<In, Out> {
  serialize(value: In): Buffer;
  deserialize(bytes: Buffer): Out;
}

type Messages = typeof v1;
/** A message as it is written, and as it is read. */
export type Sent<Name extends keyof Messages> = Messages[Name] extends Codec<infer In, unknown> ? In : never;
export type Received<Name extends keyof Messages> = Messages[Name] extends Codec<never, infer Out> ? Out : never;

export const bufferOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer =>
  Buffer.from(buffer, byteOffset, byteLength);
