// Measures what blocks or `use` would expand to, without expanding them.
import { InputError } from '../../job/errors.js';
import { LIMITS } from '../../job/limits.js';

export interface Contents<Node> {
  /** The segments of the node itself. */
  segments: number;
  children: [child: Node, copies: number][];
}

/** Refuses a drawing that contains itself, or that is too deep or too large once expanded. */
export function checkExpansion<Node>(
  root: Node,
  contentsOf: (node: Node) => Contents<Node>,
  nameOf: (node: Node) => string,
): void {
  const known = new Map<Node, { segments: number; height: number } | 'open'>();
  const measure = (node: Node, depth: number): { segments: number; height: number } => {
    const size = known.get(node);
    if (size === 'open') throw new InputError(`${nameOf(node)} contains itself`);
    if (depth + (size?.height ?? 0) > LIMITS.drawingDepth) {
      throw new InputError(`${nameOf(node)} is nested deeper than the limit of ${LIMITS.drawingDepth}`);
    }
    if (size) return size;
    const { segments, children } = contentsOf(node);
    if (children.length > 0) known.set(node, 'open');
    const total = { segments, height: 0 };
    for (const [child, copies] of children) {
      const inner = measure(child, depth + 1);
      total.segments += copies * Math.max(inner.segments, 1);
      total.height = Math.max(total.height, inner.height + 1);
    }
    if (total.segments > LIMITS.drawingSegments) {
      throw new InputError(`${nameOf(node)} expands to more than the limit of ${LIMITS.drawingSegments} segments`);
    }
    // Most nodes are single lines, which cost less to measure again than to remember.
    if (children.length > 0 || segments > 4) known.set(node, total);
    return total;
  };
  measure(root, 0);
}
