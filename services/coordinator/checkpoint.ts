// A coordinator's state, in its protobuf form.
import type { CoordinatorState, StopReason } from '../../src/evolution/coordinator.js';
import type { Received, Sent } from '../wire/proto.js';
import { layoutFromWire, layoutToWire, optionalLayout } from '../wire/wire.js';

export function stateToWire(state: CoordinatorState): Sent<'CoordinatorCheckpoint'> {
  return {
    ...state,
    pending: state.pending.map((round) => ({ ...round, layout: round.layout && layoutToWire(round.layout) })),
    settled: state.settled.map(layoutToWire),
    checked: state.checked && layoutToWire(state.checked),
    leader: state.leader && layoutToWire(state.leader),
  };
}

export function stateFromWire(wire: Received<'CoordinatorCheckpoint'>): CoordinatorState {
  return {
    ...wire,
    islands: wire.islands.map((record) => ({ ...record, best: record.best ?? undefined })),
    pending: wire.pending.map((round) => ({ ...round, layout: optionalLayout(round.layout) })),
    settled: wire.settled.map(layoutFromWire),
    checked: optionalLayout(wire.checked),
    leader: optionalLayout(wire.leader),
    stoppedBy: wire.stoppedBy as StopReason | undefined,
  };
}
