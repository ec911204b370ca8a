// Describes a service, and the health service beside it, to tools such as grpcurl.
import { loadSync } from '@grpc/proto-loader';
import { ReflectionService } from '@grpc/reflection';
import { protoPath as HEALTH_PROTO } from 'grpc-health-check';
import descriptor from 'protobufjs/ext/descriptor/index.js';
import { bufferOf, loadProto } from '../wire/proto.js';

/** protobufjs leaves "Entry" off the type of a map's entries, and Go's protobuf then rejects the whole file. */
function withMapsNamed(bytes: Buffer): Buffer {
  const file = descriptor.FileDescriptorProto.decode(bytes) as descriptor.IFileDescriptorProto;
  for (const { nestedType = [], field: fields = [] } of file.messageType ?? []) {
    for (const entry of nestedType.filter(({ name, options }) => options?.mapEntry && !name?.endsWith('Entry'))) {
      for (const field of fields) if (field.typeName === entry.name) field.typeName += 'Entry';
      entry.name += 'Entry';
    }
  }
  return bufferOf(descriptor.FileDescriptorProto.encode(file).finish());
}

export function reflectionOf(name: string): ReflectionService {
  const health = loadSync(HEALTH_PROTO);
  for (const each of Object.values(health)) {
    if (Array.isArray(each.fileDescriptorProtos))
      each.fileDescriptorProtos = each.fileDescriptorProtos.map(withMapsNamed);
  }
  return new ReflectionService({ ...loadProto(name), ...health });
}
