// Original file: proto/islenest/v1/evaluator.proto

import type * as grpc from '@grpc/grpc-js'
import type { MethodDefinition } from '@grpc/proto-loader'
import type { EvaluateRequest as _islenest_v1_EvaluateRequest, EvaluateRequest__Output as _islenest_v1_EvaluateRequest__Output } from '../../islenest/v1/EvaluateRequest.js';
import type { EvaluateResponse as _islenest_v1_EvaluateResponse, EvaluateResponse__Output as _islenest_v1_EvaluateResponse__Output } from '../../islenest/v1/EvaluateResponse.js';
import type { GetLoadRequest as _islenest_v1_GetLoadRequest, GetLoadRequest__Output as _islenest_v1_GetLoadRequest__Output } from '../../islenest/v1/GetLoadRequest.js';
import type { GetLoadResponse as _islenest_v1_GetLoadResponse, GetLoadResponse__Output as _islenest_v1_GetLoadResponse__Output } from '../../islenest/v1/GetLoadResponse.js';
import type { PutProblemRequest as _islenest_v1_PutProblemRequest, PutProblemRequest__Output as _islenest_v1_PutProblemRequest__Output } from '../../islenest/v1/PutProblemRequest.js';
import type { PutProblemResponse as _islenest_v1_PutProblemResponse, PutProblemResponse__Output as _islenest_v1_PutProblemResponse__Output } from '../../islenest/v1/PutProblemResponse.js';

export interface EvaluatorServiceClient extends grpc.Client {
  Evaluate(argument: _islenest_v1_EvaluateRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_EvaluateResponse__Output>): grpc.ClientUnaryCall;
  Evaluate(argument: _islenest_v1_EvaluateRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_islenest_v1_EvaluateResponse__Output>): grpc.ClientUnaryCall;
  Evaluate(argument: _islenest_v1_EvaluateRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_EvaluateResponse__Output>): grpc.ClientUnaryCall;
  Evaluate(argument: _islenest_v1_EvaluateRequest, callback: grpc.requestCallback<_islenest_v1_EvaluateResponse__Output>): grpc.ClientUnaryCall;
  evaluate(argument: _islenest_v1_EvaluateRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_EvaluateResponse__Output>): grpc.ClientUnaryCall;
  evaluate(argument: _islenest_v1_EvaluateRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_islenest_v1_EvaluateResponse__Output>): grpc.ClientUnaryCall;
  evaluate(argument: _islenest_v1_EvaluateRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_EvaluateResponse__Output>): grpc.ClientUnaryCall;
  evaluate(argument: _islenest_v1_EvaluateRequest, callback: grpc.requestCallback<_islenest_v1_EvaluateResponse__Output>): grpc.ClientUnaryCall;
  
  GetLoad(argument: _islenest_v1_GetLoadRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_GetLoadResponse__Output>): grpc.ClientUnaryCall;
  GetLoad(argument: _islenest_v1_GetLoadRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_islenest_v1_GetLoadResponse__Output>): grpc.ClientUnaryCall;
  GetLoad(argument: _islenest_v1_GetLoadRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_GetLoadResponse__Output>): grpc.ClientUnaryCall;
  GetLoad(argument: _islenest_v1_GetLoadRequest, callback: grpc.requestCallback<_islenest_v1_GetLoadResponse__Output>): grpc.ClientUnaryCall;
  getLoad(argument: _islenest_v1_GetLoadRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_GetLoadResponse__Output>): grpc.ClientUnaryCall;
  getLoad(argument: _islenest_v1_GetLoadRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_islenest_v1_GetLoadResponse__Output>): grpc.ClientUnaryCall;
  getLoad(argument: _islenest_v1_GetLoadRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_GetLoadResponse__Output>): grpc.ClientUnaryCall;
  getLoad(argument: _islenest_v1_GetLoadRequest, callback: grpc.requestCallback<_islenest_v1_GetLoadResponse__Output>): grpc.ClientUnaryCall;
  
  PutProblem(argument: _islenest_v1_PutProblemRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_PutProblemResponse__Output>): grpc.ClientUnaryCall;
  PutProblem(argument: _islenest_v1_PutProblemRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_islenest_v1_PutProblemResponse__Output>): grpc.ClientUnaryCall;
  PutProblem(argument: _islenest_v1_PutProblemRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_PutProblemResponse__Output>): grpc.ClientUnaryCall;
  PutProblem(argument: _islenest_v1_PutProblemRequest, callback: grpc.requestCallback<_islenest_v1_PutProblemResponse__Output>): grpc.ClientUnaryCall;
  putProblem(argument: _islenest_v1_PutProblemRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_PutProblemResponse__Output>): grpc.ClientUnaryCall;
  putProblem(argument: _islenest_v1_PutProblemRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_islenest_v1_PutProblemResponse__Output>): grpc.ClientUnaryCall;
  putProblem(argument: _islenest_v1_PutProblemRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_PutProblemResponse__Output>): grpc.ClientUnaryCall;
  putProblem(argument: _islenest_v1_PutProblemRequest, callback: grpc.requestCallback<_islenest_v1_PutProblemResponse__Output>): grpc.ClientUnaryCall;
  
}

export interface EvaluatorServiceHandlers extends grpc.UntypedServiceImplementation {
  Evaluate: grpc.handleUnaryCall<_islenest_v1_EvaluateRequest__Output, _islenest_v1_EvaluateResponse>;
  
  GetLoad: grpc.handleUnaryCall<_islenest_v1_GetLoadRequest__Output, _islenest_v1_GetLoadResponse>;
  
  PutProblem: grpc.handleUnaryCall<_islenest_v1_PutProblemRequest__Output, _islenest_v1_PutProblemResponse>;
  
}

export interface EvaluatorServiceDefinition extends grpc.ServiceDefinition {
  Evaluate: MethodDefinition<_islenest_v1_EvaluateRequest, _islenest_v1_EvaluateResponse, _islenest_v1_EvaluateRequest__Output, _islenest_v1_EvaluateResponse__Output>
  GetLoad: MethodDefinition<_islenest_v1_GetLoadRequest, _islenest_v1_GetLoadResponse, _islenest_v1_GetLoadRequest__Output, _islenest_v1_GetLoadResponse__Output>
  PutProblem: MethodDefinition<_islenest_v1_PutProblemRequest, _islenest_v1_PutProblemResponse, _islenest_v1_PutProblemRequest__Output, _islenest_v1_PutProblemResponse__Output>
}
