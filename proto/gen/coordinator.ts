import type * as grpc from '@grpc/grpc-js';
import type { EnumTypeDefinition, MessageTypeDefinition } from '@grpc/proto-loader';

import type { BuildTask as _islenest_v1_BuildTask, BuildTask__Output as _islenest_v1_BuildTask__Output } from './islenest/v1/BuildTask.js';
import type { CancelJobRequest as _islenest_v1_CancelJobRequest, CancelJobRequest__Output as _islenest_v1_CancelJobRequest__Output } from './islenest/v1/CancelJobRequest.js';
import type { CancelJobResponse as _islenest_v1_CancelJobResponse, CancelJobResponse__Output as _islenest_v1_CancelJobResponse__Output } from './islenest/v1/CancelJobResponse.js';
import type { CoordinatorServiceClient as _islenest_v1_CoordinatorServiceClient, CoordinatorServiceDefinition as _islenest_v1_CoordinatorServiceDefinition } from './islenest/v1/CoordinatorService.js';
import type { Elite as _islenest_v1_Elite, Elite__Output as _islenest_v1_Elite__Output } from './islenest/v1/Elite.js';
import type { Gain as _islenest_v1_Gain, Gain__Output as _islenest_v1_Gain__Output } from './islenest/v1/Gain.js';
import type { GetJobRequest as _islenest_v1_GetJobRequest, GetJobRequest__Output as _islenest_v1_GetJobRequest__Output } from './islenest/v1/GetJobRequest.js';
import type { GetJobResponse as _islenest_v1_GetJobResponse, GetJobResponse__Output as _islenest_v1_GetJobResponse__Output } from './islenest/v1/GetJobResponse.js';
import type { IslandProgress as _islenest_v1_IslandProgress, IslandProgress__Output as _islenest_v1_IslandProgress__Output } from './islenest/v1/IslandProgress.js';
import type { Item as _islenest_v1_Item, Item__Output as _islenest_v1_Item__Output } from './islenest/v1/Item.js';
import type { JobStatus as _islenest_v1_JobStatus, JobStatus__Output as _islenest_v1_JobStatus__Output } from './islenest/v1/JobStatus.js';
import type { Lay as _islenest_v1_Lay, Lay__Output as _islenest_v1_Lay__Output } from './islenest/v1/Lay.js';
import type { Layout as _islenest_v1_Layout, Layout__Output as _islenest_v1_Layout__Output } from './islenest/v1/Layout.js';
import type { ListJobsRequest as _islenest_v1_ListJobsRequest, ListJobsRequest__Output as _islenest_v1_ListJobsRequest__Output } from './islenest/v1/ListJobsRequest.js';
import type { ListJobsResponse as _islenest_v1_ListJobsResponse, ListJobsResponse__Output as _islenest_v1_ListJobsResponse__Output } from './islenest/v1/ListJobsResponse.js';
import type { Load as _islenest_v1_Load, Load__Output as _islenest_v1_Load__Output } from './islenest/v1/Load.js';
import type { Lot as _islenest_v1_Lot, Lot__Output as _islenest_v1_Lot__Output } from './islenest/v1/Lot.js';
import type { Outcome as _islenest_v1_Outcome, Outcome__Output as _islenest_v1_Outcome__Output } from './islenest/v1/Outcome.js';
import type { PlaceTask as _islenest_v1_PlaceTask, PlaceTask__Output as _islenest_v1_PlaceTask__Output } from './islenest/v1/PlaceTask.js';
import type { Portion as _islenest_v1_Portion, Portion__Output as _islenest_v1_Portion__Output } from './islenest/v1/Portion.js';
import type { Progress as _islenest_v1_Progress, Progress__Output as _islenest_v1_Progress__Output } from './islenest/v1/Progress.js';
import type { RefineTask as _islenest_v1_RefineTask, RefineTask__Output as _islenest_v1_RefineTask__Output } from './islenest/v1/RefineTask.js';
import type { Score as _islenest_v1_Score, Score__Output as _islenest_v1_Score__Output } from './islenest/v1/Score.js';
import type { SearchOptions as _islenest_v1_SearchOptions, SearchOptions__Output as _islenest_v1_SearchOptions__Output } from './islenest/v1/SearchOptions.js';
import type { SubmitJobRequest as _islenest_v1_SubmitJobRequest, SubmitJobRequest__Output as _islenest_v1_SubmitJobRequest__Output } from './islenest/v1/SubmitJobRequest.js';
import type { SubmitJobResponse as _islenest_v1_SubmitJobResponse, SubmitJobResponse__Output as _islenest_v1_SubmitJobResponse__Output } from './islenest/v1/SubmitJobResponse.js';
import type { Task as _islenest_v1_Task, Task__Output as _islenest_v1_Task__Output } from './islenest/v1/Task.js';
import type { WatchJobRequest as _islenest_v1_WatchJobRequest, WatchJobRequest__Output as _islenest_v1_WatchJobRequest__Output } from './islenest/v1/WatchJobRequest.js';
import type { WatchJobResponse as _islenest_v1_WatchJobResponse, WatchJobResponse__Output as _islenest_v1_WatchJobResponse__Output } from './islenest/v1/WatchJobResponse.js';

type SubtypeConstructor<Constructor extends new (...args: any) => any, Subtype> = {
  new(...args: ConstructorParameters<Constructor>): Subtype;
};

export interface ProtoGrpcType {
  islenest: {
    v1: {
      BuildTask: MessageTypeDefinition<_islenest_v1_BuildTask, _islenest_v1_BuildTask__Output>
      CancelJobRequest: MessageTypeDefinition<_islenest_v1_CancelJobRequest, _islenest_v1_CancelJobRequest__Output>
      CancelJobResponse: MessageTypeDefinition<_islenest_v1_CancelJobResponse, _islenest_v1_CancelJobResponse__Output>
      CoordinatorService: SubtypeConstructor<typeof grpc.Client, _islenest_v1_CoordinatorServiceClient> & { service: _islenest_v1_CoordinatorServiceDefinition }
      Elite: MessageTypeDefinition<_islenest_v1_Elite, _islenest_v1_Elite__Output>
      Gain: MessageTypeDefinition<_islenest_v1_Gain, _islenest_v1_Gain__Output>
      GetJobRequest: MessageTypeDefinition<_islenest_v1_GetJobRequest, _islenest_v1_GetJobRequest__Output>
      GetJobResponse: MessageTypeDefinition<_islenest_v1_GetJobResponse, _islenest_v1_GetJobResponse__Output>
      IslandProgress: MessageTypeDefinition<_islenest_v1_IslandProgress, _islenest_v1_IslandProgress__Output>
      Item: MessageTypeDefinition<_islenest_v1_Item, _islenest_v1_Item__Output>
      JobKind: EnumTypeDefinition
      JobState: EnumTypeDefinition
      JobStatus: MessageTypeDefinition<_islenest_v1_JobStatus, _islenest_v1_JobStatus__Output>
      Lay: MessageTypeDefinition<_islenest_v1_Lay, _islenest_v1_Lay__Output>
      Layout: MessageTypeDefinition<_islenest_v1_Layout, _islenest_v1_Layout__Output>
      ListJobsRequest: MessageTypeDefinition<_islenest_v1_ListJobsRequest, _islenest_v1_ListJobsRequest__Output>
      ListJobsResponse: MessageTypeDefinition<_islenest_v1_ListJobsResponse, _islenest_v1_ListJobsResponse__Output>
      Load: MessageTypeDefinition<_islenest_v1_Load, _islenest_v1_Load__Output>
      Lot: MessageTypeDefinition<_islenest_v1_Lot, _islenest_v1_Lot__Output>
      Outcome: MessageTypeDefinition<_islenest_v1_Outcome, _islenest_v1_Outcome__Output>
      PlaceTask: MessageTypeDefinition<_islenest_v1_PlaceTask, _islenest_v1_PlaceTask__Output>
      Portion: MessageTypeDefinition<_islenest_v1_Portion, _islenest_v1_Portion__Output>
      Progress: MessageTypeDefinition<_islenest_v1_Progress, _islenest_v1_Progress__Output>
      RefineTask: MessageTypeDefinition<_islenest_v1_RefineTask, _islenest_v1_RefineTask__Output>
      Score: MessageTypeDefinition<_islenest_v1_Score, _islenest_v1_Score__Output>
      SearchOptions: MessageTypeDefinition<_islenest_v1_SearchOptions, _islenest_v1_SearchOptions__Output>
      SubmitJobRequest: MessageTypeDefinition<_islenest_v1_SubmitJobRequest, _islenest_v1_SubmitJobRequest__Output>
      SubmitJobResponse: MessageTypeDefinition<_islenest_v1_SubmitJobResponse, _islenest_v1_SubmitJobResponse__Output>
      Task: MessageTypeDefinition<_islenest_v1_Task, _islenest_v1_Task__Output>
      WatchJobRequest: MessageTypeDefinition<_islenest_v1_WatchJobRequest, _islenest_v1_WatchJobRequest__Output>
      WatchJobResponse: MessageTypeDefinition<_islenest_v1_WatchJobResponse, _islenest_v1_WatchJobResponse__Output>
    }
  }
}

