// Original file: proto/islenest/v1/coordinator.proto

import type * as grpc from '@grpc/grpc-js'
import type { MethodDefinition } from '@grpc/proto-loader'
import type { CancelJobRequest as _islenest_v1_CancelJobRequest, CancelJobRequest__Output as _islenest_v1_CancelJobRequest__Output } from '../../islenest/v1/CancelJobRequest.js';
import type { CancelJobResponse as _islenest_v1_CancelJobResponse, CancelJobResponse__Output as _islenest_v1_CancelJobResponse__Output } from '../../islenest/v1/CancelJobResponse.js';
import type { GetJobRequest as _islenest_v1_GetJobRequest, GetJobRequest__Output as _islenest_v1_GetJobRequest__Output } from '../../islenest/v1/GetJobRequest.js';
import type { GetJobResponse as _islenest_v1_GetJobResponse, GetJobResponse__Output as _islenest_v1_GetJobResponse__Output } from '../../islenest/v1/GetJobResponse.js';
import type { ListJobsRequest as _islenest_v1_ListJobsRequest, ListJobsRequest__Output as _islenest_v1_ListJobsRequest__Output } from '../../islenest/v1/ListJobsRequest.js';
import type { ListJobsResponse as _islenest_v1_ListJobsResponse, ListJobsResponse__Output as _islenest_v1_ListJobsResponse__Output } from '../../islenest/v1/ListJobsResponse.js';
import type { SubmitJobRequest as _islenest_v1_SubmitJobRequest, SubmitJobRequest__Output as _islenest_v1_SubmitJobRequest__Output } from '../../islenest/v1/SubmitJobRequest.js';
import type { SubmitJobResponse as _islenest_v1_SubmitJobResponse, SubmitJobResponse__Output as _islenest_v1_SubmitJobResponse__Output } from '../../islenest/v1/SubmitJobResponse.js';
import type { WatchJobRequest as _islenest_v1_WatchJobRequest, WatchJobRequest__Output as _islenest_v1_WatchJobRequest__Output } from '../../islenest/v1/WatchJobRequest.js';
import type { WatchJobResponse as _islenest_v1_WatchJobResponse, WatchJobResponse__Output as _islenest_v1_WatchJobResponse__Output } from '../../islenest/v1/WatchJobResponse.js';

export interface CoordinatorServiceClient extends grpc.Client {
  CancelJob(argument: _islenest_v1_CancelJobRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_CancelJobResponse__Output>): grpc.ClientUnaryCall;
  CancelJob(argument: _islenest_v1_CancelJobRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_islenest_v1_CancelJobResponse__Output>): grpc.ClientUnaryCall;
  CancelJob(argument: _islenest_v1_CancelJobRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_CancelJobResponse__Output>): grpc.ClientUnaryCall;
  CancelJob(argument: _islenest_v1_CancelJobRequest, callback: grpc.requestCallback<_islenest_v1_CancelJobResponse__Output>): grpc.ClientUnaryCall;
  cancelJob(argument: _islenest_v1_CancelJobRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_CancelJobResponse__Output>): grpc.ClientUnaryCall;
  cancelJob(argument: _islenest_v1_CancelJobRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_islenest_v1_CancelJobResponse__Output>): grpc.ClientUnaryCall;
  cancelJob(argument: _islenest_v1_CancelJobRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_CancelJobResponse__Output>): grpc.ClientUnaryCall;
  cancelJob(argument: _islenest_v1_CancelJobRequest, callback: grpc.requestCallback<_islenest_v1_CancelJobResponse__Output>): grpc.ClientUnaryCall;
  
  GetJob(argument: _islenest_v1_GetJobRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_GetJobResponse__Output>): grpc.ClientUnaryCall;
  GetJob(argument: _islenest_v1_GetJobRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_islenest_v1_GetJobResponse__Output>): grpc.ClientUnaryCall;
  GetJob(argument: _islenest_v1_GetJobRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_GetJobResponse__Output>): grpc.ClientUnaryCall;
  GetJob(argument: _islenest_v1_GetJobRequest, callback: grpc.requestCallback<_islenest_v1_GetJobResponse__Output>): grpc.ClientUnaryCall;
  getJob(argument: _islenest_v1_GetJobRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_GetJobResponse__Output>): grpc.ClientUnaryCall;
  getJob(argument: _islenest_v1_GetJobRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_islenest_v1_GetJobResponse__Output>): grpc.ClientUnaryCall;
  getJob(argument: _islenest_v1_GetJobRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_GetJobResponse__Output>): grpc.ClientUnaryCall;
  getJob(argument: _islenest_v1_GetJobRequest, callback: grpc.requestCallback<_islenest_v1_GetJobResponse__Output>): grpc.ClientUnaryCall;
  
  ListJobs(argument: _islenest_v1_ListJobsRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_ListJobsResponse__Output>): grpc.ClientUnaryCall;
  ListJobs(argument: _islenest_v1_ListJobsRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_islenest_v1_ListJobsResponse__Output>): grpc.ClientUnaryCall;
  ListJobs(argument: _islenest_v1_ListJobsRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_ListJobsResponse__Output>): grpc.ClientUnaryCall;
  ListJobs(argument: _islenest_v1_ListJobsRequest, callback: grpc.requestCallback<_islenest_v1_ListJobsResponse__Output>): grpc.ClientUnaryCall;
  listJobs(argument: _islenest_v1_ListJobsRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_ListJobsResponse__Output>): grpc.ClientUnaryCall;
  listJobs(argument: _islenest_v1_ListJobsRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_islenest_v1_ListJobsResponse__Output>): grpc.ClientUnaryCall;
  listJobs(argument: _islenest_v1_ListJobsRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_ListJobsResponse__Output>): grpc.ClientUnaryCall;
  listJobs(argument: _islenest_v1_ListJobsRequest, callback: grpc.requestCallback<_islenest_v1_ListJobsResponse__Output>): grpc.ClientUnaryCall;
  
  SubmitJob(argument: _islenest_v1_SubmitJobRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_SubmitJobResponse__Output>): grpc.ClientUnaryCall;
  SubmitJob(argument: _islenest_v1_SubmitJobRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_islenest_v1_SubmitJobResponse__Output>): grpc.ClientUnaryCall;
  SubmitJob(argument: _islenest_v1_SubmitJobRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_SubmitJobResponse__Output>): grpc.ClientUnaryCall;
  SubmitJob(argument: _islenest_v1_SubmitJobRequest, callback: grpc.requestCallback<_islenest_v1_SubmitJobResponse__Output>): grpc.ClientUnaryCall;
  submitJob(argument: _islenest_v1_SubmitJobRequest, metadata: grpc.Metadata, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_SubmitJobResponse__Output>): grpc.ClientUnaryCall;
  submitJob(argument: _islenest_v1_SubmitJobRequest, metadata: grpc.Metadata, callback: grpc.requestCallback<_islenest_v1_SubmitJobResponse__Output>): grpc.ClientUnaryCall;
  submitJob(argument: _islenest_v1_SubmitJobRequest, options: grpc.CallOptions, callback: grpc.requestCallback<_islenest_v1_SubmitJobResponse__Output>): grpc.ClientUnaryCall;
  submitJob(argument: _islenest_v1_SubmitJobRequest, callback: grpc.requestCallback<_islenest_v1_SubmitJobResponse__Output>): grpc.ClientUnaryCall;
  
  WatchJob(argument: _islenest_v1_WatchJobRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_islenest_v1_WatchJobResponse__Output>;
  WatchJob(argument: _islenest_v1_WatchJobRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_islenest_v1_WatchJobResponse__Output>;
  watchJob(argument: _islenest_v1_WatchJobRequest, metadata: grpc.Metadata, options?: grpc.CallOptions): grpc.ClientReadableStream<_islenest_v1_WatchJobResponse__Output>;
  watchJob(argument: _islenest_v1_WatchJobRequest, options?: grpc.CallOptions): grpc.ClientReadableStream<_islenest_v1_WatchJobResponse__Output>;
  
}

export interface CoordinatorServiceHandlers extends grpc.UntypedServiceImplementation {
  CancelJob: grpc.handleUnaryCall<_islenest_v1_CancelJobRequest__Output, _islenest_v1_CancelJobResponse>;
  
  GetJob: grpc.handleUnaryCall<_islenest_v1_GetJobRequest__Output, _islenest_v1_GetJobResponse>;
  
  ListJobs: grpc.handleUnaryCall<_islenest_v1_ListJobsRequest__Output, _islenest_v1_ListJobsResponse>;
  
  SubmitJob: grpc.handleUnaryCall<_islenest_v1_SubmitJobRequest__Output, _islenest_v1_SubmitJobResponse>;
  
  WatchJob: grpc.handleServerStreamingCall<_islenest_v1_WatchJobRequest__Output, _islenest_v1_WatchJobResponse>;
  
}

export interface CoordinatorServiceDefinition extends grpc.ServiceDefinition {
  CancelJob: MethodDefinition<_islenest_v1_CancelJobRequest, _islenest_v1_CancelJobResponse, _islenest_v1_CancelJobRequest__Output, _islenest_v1_CancelJobResponse__Output>
  GetJob: MethodDefinition<_islenest_v1_GetJobRequest, _islenest_v1_GetJobResponse, _islenest_v1_GetJobRequest__Output, _islenest_v1_GetJobResponse__Output>
  ListJobs: MethodDefinition<_islenest_v1_ListJobsRequest, _islenest_v1_ListJobsResponse, _islenest_v1_ListJobsRequest__Output, _islenest_v1_ListJobsResponse__Output>
  SubmitJob: MethodDefinition<_islenest_v1_SubmitJobRequest, _islenest_v1_SubmitJobResponse, _islenest_v1_SubmitJobRequest__Output, _islenest_v1_SubmitJobResponse__Output>
  WatchJob: MethodDefinition<_islenest_v1_WatchJobRequest, _islenest_v1_WatchJobResponse, _islenest_v1_WatchJobRequest__Output, _islenest_v1_WatchJobResponse__Output>
}
