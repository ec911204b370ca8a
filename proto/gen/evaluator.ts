import type * as grpc from '@grpc/grpc-js';
import type { MessageTypeDefinition } from '@grpc/proto-loader';

import type { BuildTask as _islenest_v1_BuildTask, BuildTask__Output as _islenest_v1_BuildTask__Output } from './islenest/v1/BuildTask.js';
import type { Elite as _islenest_v1_Elite, Elite__Output as _islenest_v1_Elite__Output } from './islenest/v1/Elite.js';
import type { EvaluateRequest as _islenest_v1_EvaluateRequest, EvaluateRequest__Output as _islenest_v1_EvaluateRequest__Output } from './islenest/v1/EvaluateRequest.js';
import type { EvaluateResponse as _islenest_v1_EvaluateResponse, EvaluateResponse__Output as _islenest_v1_EvaluateResponse__Output } from './islenest/v1/EvaluateResponse.js';
import type { EvaluatorServiceClient as _islenest_v1_EvaluatorServiceClient, EvaluatorServiceDefinition as _islenest_v1_EvaluatorServiceDefinition } from './islenest/v1/EvaluatorService.js';
import type { Gain as _islenest_v1_Gain, Gain__Output as _islenest_v1_Gain__Output } from './islenest/v1/Gain.js';
import type { GetLoadRequest as _islenest_v1_GetLoadRequest, GetLoadRequest__Output as _islenest_v1_GetLoadRequest__Output } from './islenest/v1/GetLoadRequest.js';
import type { GetLoadResponse as _islenest_v1_GetLoadResponse, GetLoadResponse__Output as _islenest_v1_GetLoadResponse__Output } from './islenest/v1/GetLoadResponse.js';
import type { IslandProgress as _islenest_v1_IslandProgress, IslandProgress__Output as _islenest_v1_IslandProgress__Output } from './islenest/v1/IslandProgress.js';
import type { Item as _islenest_v1_Item, Item__Output as _islenest_v1_Item__Output } from './islenest/v1/Item.js';
import type { Layout as _islenest_v1_Layout, Layout__Output as _islenest_v1_Layout__Output } from './islenest/v1/Layout.js';
import type { Load as _islenest_v1_Load, Load__Output as _islenest_v1_Load__Output } from './islenest/v1/Load.js';
import type { Lot as _islenest_v1_Lot, Lot__Output as _islenest_v1_Lot__Output } from './islenest/v1/Lot.js';
import type { Outcome as _islenest_v1_Outcome, Outcome__Output as _islenest_v1_Outcome__Output } from './islenest/v1/Outcome.js';
import type { PlaceTask as _islenest_v1_PlaceTask, PlaceTask__Output as _islenest_v1_PlaceTask__Output } from './islenest/v1/PlaceTask.js';
import type { Portion as _islenest_v1_Portion, Portion__Output as _islenest_v1_Portion__Output } from './islenest/v1/Portion.js';
import type { Progress as _islenest_v1_Progress, Progress__Output as _islenest_v1_Progress__Output } from './islenest/v1/Progress.js';
import type { PutProblemRequest as _islenest_v1_PutProblemRequest, PutProblemRequest__Output as _islenest_v1_PutProblemRequest__Output } from './islenest/v1/PutProblemRequest.js';
import type { PutProblemResponse as _islenest_v1_PutProblemResponse, PutProblemResponse__Output as _islenest_v1_PutProblemResponse__Output } from './islenest/v1/PutProblemResponse.js';
import type { RefineTask as _islenest_v1_RefineTask, RefineTask__Output as _islenest_v1_RefineTask__Output } from './islenest/v1/RefineTask.js';
import type { Score as _islenest_v1_Score, Score__Output as _islenest_v1_Score__Output } from './islenest/v1/Score.js';
import type { SearchOptions as _islenest_v1_SearchOptions, SearchOptions__Output as _islenest_v1_SearchOptions__Output } from './islenest/v1/SearchOptions.js';
import type { Task as _islenest_v1_Task, Task__Output as _islenest_v1_Task__Output } from './islenest/v1/Task.js';

type SubtypeConstructor<Constructor extends new (...args: any) => any, Subtype> = {
  new(...args: ConstructorParameters<Constructor>): Subtype;
};

export interface ProtoGrpcType {
  islenest: {
    v1: {
      BuildTask: MessageTypeDefinition<_islenest_v1_BuildTask, _islenest_v1_BuildTask__Output>
      Elite: MessageTypeDefinition<_islenest_v1_Elite, _islenest_v1_Elite__Output>
      EvaluateRequest: MessageTypeDefinition<_islenest_v1_EvaluateRequest, _islenest_v1_EvaluateRequest__Output>
      EvaluateResponse: MessageTypeDefinition<_islenest_v1_EvaluateResponse, _islenest_v1_EvaluateResponse__Output>
      EvaluatorService: SubtypeConstructor<typeof grpc.Client, _islenest_v1_EvaluatorServiceClient> & { service: _islenest_v1_EvaluatorServiceDefinition }
      Gain: MessageTypeDefinition<_islenest_v1_Gain, _islenest_v1_Gain__Output>
      GetLoadRequest: MessageTypeDefinition<_islenest_v1_GetLoadRequest, _islenest_v1_GetLoadRequest__Output>
      GetLoadResponse: MessageTypeDefinition<_islenest_v1_GetLoadResponse, _islenest_v1_GetLoadResponse__Output>
      IslandProgress: MessageTypeDefinition<_islenest_v1_IslandProgress, _islenest_v1_IslandProgress__Output>
      Item: MessageTypeDefinition<_islenest_v1_Item, _islenest_v1_Item__Output>
      Layout: MessageTypeDefinition<_islenest_v1_Layout, _islenest_v1_Layout__Output>
      Load: MessageTypeDefinition<_islenest_v1_Load, _islenest_v1_Load__Output>
      Lot: MessageTypeDefinition<_islenest_v1_Lot, _islenest_v1_Lot__Output>
      Outcome: MessageTypeDefinition<_islenest_v1_Outcome, _islenest_v1_Outcome__Output>
      PlaceTask: MessageTypeDefinition<_islenest_v1_PlaceTask, _islenest_v1_PlaceTask__Output>
      Portion: MessageTypeDefinition<_islenest_v1_Portion, _islenest_v1_Portion__Output>
      Progress: MessageTypeDefinition<_islenest_v1_Progress, _islenest_v1_Progress__Output>
      PutProblemRequest: MessageTypeDefinition<_islenest_v1_PutProblemRequest, _islenest_v1_PutProblemRequest__Output>
      PutProblemResponse: MessageTypeDefinition<_islenest_v1_PutProblemResponse, _islenest_v1_PutProblemResponse__Output>
      RefineTask: MessageTypeDefinition<_islenest_v1_RefineTask, _islenest_v1_RefineTask__Output>
      Score: MessageTypeDefinition<_islenest_v1_Score, _islenest_v1_Score__Output>
      SearchOptions: MessageTypeDefinition<_islenest_v1_SearchOptions, _islenest_v1_SearchOptions__Output>
      Task: MessageTypeDefinition<_islenest_v1_Task, _islenest_v1_Task__Output>
    }
  }
}

