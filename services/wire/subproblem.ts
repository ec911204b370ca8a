// A subproblem in its protobuf form, whose released names differ from the search's.
import type { Item, Load } from '../../src/problem/items.js';
import type { Subproblem } from '../../src/problem/subproblem.js';
import type { Received, Sent } from './proto.js';

const itemToWire = ({ type, ...pose }: Item): Sent<'Item'> => ({ kind: type, ...pose });
const itemFromWire = ({ kind, x, y, rotation, mirrored }: Received<'Item'>): Item => ({
  type: kind,
  x,
  y,
  rotation,
  mirrored,
});

export const loadToWire = ({ stock, items }: Load): Sent<'Load'> => ({ stock, items: items.map(itemToWire) });
export const loadFromWire = ({ stock, items }: Received<'Load'>): Load => ({ stock, items: items.map(itemFromWire) });

export function subproblemToWire(subproblem: Subproblem | undefined): Sent<'Portion'> | undefined {
  if (!subproblem) return undefined;
  const { types, counts, prices, binTypes } = subproblem;
  const lots = binTypes.map((each) => ({
    ...each,
    fixed: each.fixed.map(itemToWire),
    trailing: each.trailing.map(itemToWire),
  }));
  return { kinds: types, counts, worths: prices, lots };
}

export function subproblemFromWire(wire: Received<'Portion'> | null): Subproblem | undefined {
  if (!wire) return undefined;
  const { kinds, counts, worths, lots } = wire;
  const binTypes = lots.map((each) => ({
    ...each,
    fixed: each.fixed.map(itemFromWire),
    trailing: each.trailing.map(itemFromWire),
  }));
  return { types: kinds, counts, prices: worths, binTypes };
}
