// Reads the nesting XML of ESICUP's benchmark sets. The board's extent in y is the strip's width.
import { boundsOf, heightOf, type Ring } from '../../geometry/ring.js';
import { InputError, quoted, within } from '../../job/errors.js';
import type { JobInput } from '../../job/job.js';
import { select, type XmlElement } from '../text/xml.js';

function numberAt({ name, attributes }: XmlElement, attribute: string, fallback?: number): number {
  const text: string | undefined = attributes[attribute];
  const value = text === undefined ? fallback : text.trim() === '' ? Number.NaN : Number(text);
  if (value === undefined) throw new InputError(`<${name}> lacks ${attribute}`);
  if (!Number.isFinite(value)) throw new InputError(`${attribute} of <${name}> must be a number, not ${quoted(text)}`);
  return value;
}

export function ringOfPolygon(polygon: XmlElement): Ring {
  return select(polygon, 'lines', 'segment').map((segment) => [numberAt(segment, 'x0'), numberAt(segment, 'y0')]);
}

function outlineOf(piece: XmlElement, polygons: Map<string, XmlElement>): Ring {
  const components = select(piece, 'component');
  if (components.length !== 1)
    throw new InputError(`it has ${components.length} components, and exactly one can be read`);
  const [component] = components;
  const polygon = polygons.get(component.attributes.idPolygon);
  if (!polygon) throw new InputError(`there is no polygon ${quoted(component.attributes.idPolygon ?? '')}`);
  const [dx, dy] = [numberAt(component, 'xOffset', 0), numberAt(component, 'yOffset', 0)];
  return ringOfPolygon(polygon).map(([x, y]) => [x + dx, y + dy]);
}

function rotationsOf(piece: XmlElement): number[] {
  const entries = select(piece, 'orientation').flatMap(({ children }) => children);
  const unknown = entries.find(({ name }) => name !== 'enumeration');
  if (unknown) throw new InputError(`its orientation has ${quoted(unknown.name)}, and only enumerations can be read`);
  return entries.length > 0 ? entries.map((entry) => numberAt(entry, 'angle')) : [0];
}

export function readEsicup(root: XmlElement): JobInput {
  if (root.name !== 'nesting')
    throw new InputError(`not an ESICUP file: its root is ${quoted(root.name)}, not "nesting"`);
  const polygons = new Map(select(root, 'polygons', 'polygon').map((polygon) => [polygon.attributes.id, polygon]));
  const board = select(root, 'problem', 'boards', 'piece').at(0);
  return {
    name: select(root, 'name').at(0)?.text.trim(),
    strip: board && { width: within('the board', () => heightOf(boundsOf(outlineOf(board, polygons)))) },
    parts: select(root, 'problem', 'lot', 'piece').map((piece) =>
      within(`part ${quoted(piece.attributes.id ?? '')}`, () => ({
        id: piece.attributes.id,
        quantity: numberAt(piece, 'quantity', 1),
        rotations: rotationsOf(piece),
        outline: outlineOf(piece, polygons),
      })),
    ),
  };
}
