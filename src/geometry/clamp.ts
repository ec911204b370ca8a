// Clamping for hot loops: `Math.min` and `Math.max` pay for their care with NaN and −0.

export function clamp(value: number, low: number, high: number): number {
  if (value < low) return low;
  if (value > high) return high;
  return value;
}
