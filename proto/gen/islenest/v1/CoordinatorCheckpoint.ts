// Original file: proto/islenest/v1/store.proto

import type { IslandRecord as _islenest_v1_IslandRecord, IslandRecord__Output as _islenest_v1_IslandRecord__Output } from '../../islenest/v1/IslandRecord.js';
import type { PendingRound as _islenest_v1_PendingRound, PendingRound__Output as _islenest_v1_PendingRound__Output } from '../../islenest/v1/PendingRound.js';
import type { Layout as _islenest_v1_Layout, Layout__Output as _islenest_v1_Layout__Output } from '../../islenest/v1/Layout.js';
import type { HistoryRow as _islenest_v1_HistoryRow, HistoryRow__Output as _islenest_v1_HistoryRow__Output } from '../../islenest/v1/HistoryRow.js';
import type { Long } from '@grpc/proto-loader';

export interface CoordinatorCheckpoint {
  'islands'?: (_islenest_v1_IslandRecord)[];
  'pending'?: (_islenest_v1_PendingRound)[];
  'settledGeneration'?: (number);
  'settledLayouts'?: (number | string | Long);
  'improvedGeneration'?: (number);
  'settled'?: (_islenest_v1_Layout)[];
  'leader'?: (_islenest_v1_Layout | null);
  'history'?: (_islenest_v1_HistoryRow)[];
  'stoppedBy'?: (string);
  'checked'?: (_islenest_v1_Layout | null);
  'rejected'?: (number);
  '_stoppedBy'?: "stoppedBy";
}

export interface CoordinatorCheckpoint__Output {
  'islands': (_islenest_v1_IslandRecord__Output)[];
  'pending': (_islenest_v1_PendingRound__Output)[];
  'settledGeneration': (number);
  'settledLayouts': (number);
  'improvedGeneration': (number);
  'settled': (_islenest_v1_Layout__Output)[];
  'leader': (_islenest_v1_Layout__Output | null);
  'history': (_islenest_v1_HistoryRow__Output)[];
  'stoppedBy'?: (string);
  'checked': (_islenest_v1_Layout__Output | null);
  'rejected': (number);
}
