// The exact test at any angle: two pieces overlap if two of their convex parts have no separating edge.

import { double, nearestWhole } from '../shared/floats';
import { TOUCH } from '../shared/no-fit-fields';
import { Frame } from './probing';

function pointsIn(part: usize): i32 {
  return nearestWhole(double(part, 0));
}

function nextPart(part: usize): usize {
  return part + 8 + 16 * pointsIn(part);
}

/** Whether some edge of `host` has all of `guest` outside it. `frame` takes the guest's points to the host. */
function separates(host: usize, guest: usize, frame: Frame): bool {
  for (let to = host + 8, from = nextPart(host) - 16, end = from; to <= end; from = to, to += 16) {
    const nx = double(from, 1) - double(to, 1);
    const ny = double(to, 0) - double(from, 0);
    const perX = nx * frame.xx + ny * frame.yx;
    const perY = nx * frame.xy + ny * frame.yy;
    const limit =
      TOUCH * Math.sqrt(nx * nx + ny * ny) + nx * (double(from, 0) - frame.x) + ny * (double(from, 1) - frame.y);
    const last = nextPart(guest);
    let point = guest + 8;
    while (point < last && perX * double(point, 0) + perY * double(point, 1) <= limit) point += 16;
    if (point === last) return true;
  }
  return false;
}

export function partsOverlap(fixed: usize, moving: usize, intoFixed: Frame, intoMoving: Frame): bool {
  for (let a = fixed; pointsIn(a) > 0; a = nextPart(a)) {
    for (let b = moving; pointsIn(b) > 0; b = nextPart(b)) {
      if (!separates(a, b, intoFixed) && !separates(b, a, intoMoving)) return true;
    }
  }
  return false;
}
