// An order list: drawings with their quantities, rectangles and discs by their sizes, or both.

import { InputError, quoted } from '../../job/errors.js';
import type { Part } from '../../job/job.js';
import { LIMITS } from '../../job/limits.js';
import { refuseBeyond } from '../../job/parse-job.js';
import { groupedBy } from '../drawings/chain.js';
import { change } from '../drawings/doubts.js';
import { MILLIMETRES, type Units } from '../drawings/units.js';
import { BandingReader } from './banding.js';
import { priorityOf, quantityOf, rotationsOf, unitOf, yesOrNo } from './cells.js';
import { NAMES_A_FILE } from './columns.js';
import type { Row } from './csv.js';
import { detailsReader, kindOfDetail } from './details.js';
import { grainReader } from './grain.js';
import { isNumeric } from './heading-row.js';
import { mentionsATotal, type Role } from './headings.js';
import { type List, type ListOptions, listed, SIZES } from './list.js';
import { MaterialNames } from './material-names.js';
import { type ListFile, openLists } from './open-lists.js';
import type { Drawings, OrderRow } from './order-row.js';
import { doubtSharedStock } from './shared-stock.js';
import { withRowsBySize, withSizesTogether } from './size-orders.js';
import { Sizes } from './sizes.js';

type RowRead = OrderRow & { row: Row };

const SETTINGS: Role[] = [
  'quantity',
  'material',
  'thickness',
  'rotations',
  'grain',
  'mirror',
  'priority',
  'fillHoles',
  'units',
  'include',
];

/** Of the columns that may name drawings, takes the one that does so most often: "Part number" and not "Item". */
function chooseColumn(list: List, drawings: Drawings): 'file' | 'name' {
  const of = (role: 'file' | 'name') => (list.table.candidates.get(role) ?? []).map((column) => ({ ...column, role }));
  const isSure = of('file').some(({ rank }) => rank <= 0);
  const columns = isSure ? of('file') : list.hasSizes ? [...of('name'), ...of('file')] : [...of('file'), ...of('name')];
  const found = columns.map(({ at }) => list.rows.filter(({ cells }) => cells[at] && drawings.find(cells[at])).length);
  const best = columns[found.indexOf(Math.max(...found))];
  if (!best || (list.hasSizes && !isSure && !found.some(Boolean))) return 'name';
  list.take(best.role, best.at);
  return best.role;
}

const rolesOf = (list: List, naming: Role): Role[] => [
  naming,
  ...SETTINGS,
  ...(list.hasSizes ? [...SIZES, 'name' as const] : []),
];

function checkColumns(list: List, naming: Role): void {
  list.checkColumns(['file', 'name', 'banding', ...SETTINGS, ...SIZES]);
  if (!list.has(naming) && !list.hasSizes) {
    list.refuseColumns(
      'not an order list: no column is headed "file", nor two "length" and "width"',
      'file=1,quantity=2',
    );
  }
  const unused = list.headingsBeside(rolesOf(list, naming));
  if (!list.has('quantity') && unused.length > 0) {
    list.refuseColumns(
      'no column is headed "quantity"',
      `quantity=${JSON.stringify(unused[unused.length - 1].replace(/^column /, '').slice(0, 80))}`,
    );
  }
  if (!list.table.heading && !list.options.columns) {
    // A thickness and a quantity would pass for a quantity and an angle.
    const isAngle = (cell: string): boolean => !/^\d+$/.test(cell) || Number(cell) % 45 === 0;
    if (unused.length > 0 || !list.column('rotations').every(isAngle))
      list.refuseColumns('it has no headings', 'file=1,quantity=2');
    const taken = (['file', 'quantity', 'rotations', 'mirror'] as const).filter((role) => list.has(role));
    if (taken.length > 1)
      list.warn(`it has no headings, so its columns are taken for ${taken.join(', ')} (--columns changes that)`);
  }
  if (!list.has('quantity')) list.warn('it has no column of quantities, so each row is one piece');
  const unknown = unused.filter((heading) => !kindOfDetail(heading));
  if (unknown.length > 0) list.warn(`these columns are not used, except on labels: ${listed(unknown)}`);
}

/** Under "Can rotate" a lone digit is a program's code, and no angle. */
function rotationsIn(list: List, text: string): Part['rotations'] {
  if (!/^[2-9]$/.test(text) || /angle|deg|°/i.test(list.headingOf('rotations'))) return rotationsOf(text);
  if (text !== '2') throw new InputError(`a rotation of ${text} may be a code or an angle: write yes, no or ${text}°`);
  const found = 'a rotation of 2 is no angle, and may mean "as the material allows"';
  list.doubt({ kind: 'column', found, choice: 'such parts keep their length along the stock' });
  return [0, 180];
}

function settingsOf(list: List, row: Row, grain?: number[]): Omit<OrderRow, 'place' | 'quantity' | 'part'> {
  const read = <T>(role: Role, parse: (text: string, role: Role) => T): T | undefined => {
    const text = list.cell(row, role) || (list.isTicked(role) && 'no');
    return text ? parse(text, role) : undefined;
  };
  const turns = read('rotations', (text) => rotationsIn(list, text));
  const both = grain && turns && turns !== 'any' ? grain.filter((angle) => turns.includes(angle)) : grain;
  if (both?.length === 0) throw new InputError('its rotations and its grain leave it no angle');
  return {
    rotations: both ?? turns,
    mirror: read('mirror', yesOrNo),
    priority: read('priority', priorityOf),
    fillHoles: read('fillHoles', yesOrNo),
  };
}

function drawingUnitOf(cell: string): Units | undefined {
  const unit = unitOf(cell);
  if (unit && !Object.hasOwn(MILLIMETRES, unit))
    throw new InputError(`a drawing's unit must be mm, cm, m or in, not ${quoted(cell)}`);
  return unit as Units | undefined;
}

function ordersOf(list: List, drawings: Drawings): OrderRow[] {
  const naming = chooseColumn(list, drawings);
  const sizes = new Sizes(list);
  const banding = new BandingReader(list, sizes);
  list.claim(banding.columns);
  checkColumns(list, naming);
  const isEntry = (row: Row): boolean =>
    row.cells.some((cell) => NAMES_A_FILE.test(cell)) ||
    row.cells.filter(isNumeric).length > 2 ||
    [...SIZES, 'quantity' as const].filter((role) => isNumeric(list.uncheckedCell(row, role))).length > 1;
  for (const row of list.table.above.filter(isEntry)) list.leaveOut(row, 'stands above the headings');
  const materials = new MaterialNames(list, sizes.unit);
  const grainOf = grainReader(list);
  const detailsOf = detailsReader(list, list.columnsBeside(rolesOf(list, naming)));
  // A part that is given by its size takes the row's name, and a drawing keeps its file's.
  const namingColumns = rolesOf(list, naming).filter((role) => role !== 'name' || naming === 'name');
  const detailsOfDrawing = detailsReader(list, list.columnsBeside(namingColumns));
  const missing: string[] = [];
  const orders = list.read((row): RowRead[] => {
    const entry = list.cell(row, naming);
    const found = entry && !(entry.startsWith('#') && list.isRemark(row)) ? drawings.find(entry) : undefined;
    // A name in a cut list may happen to be that of a job or a result.
    const path = naming === 'name' && list.hasSizes && !/\.(dxf|svg)$/i.test(found ?? '') ? undefined : found;
    if (!path && list.isRemark(row) && !NAMES_A_FILE.test(entry.replace(/^#.*/, '')))
      return list.leaveOut(row, 'is a total or a remark');
    list.refuseStrayCells(row);
    if (list.isSwitchedOff(row)) return list.leaveOut(row, 'is switched off');
    if (!path && materials.isNotCut(row)) return list.leaveOut(row, 'is hardware or edging');
    const measured = !path && list.hasSizes && (naming === 'name' || !entry) ? sizes.of(row) : undefined;
    const size = measured?.size;
    if (!path && !size) {
      if (!entry) return list.leaveOut(row, list.hasSizes ? 'gives no size' : 'names no file');
      if (list.options.skipMissing) {
        list.options.onMissing?.(entry);
        return list.leaveOut(row, 'names a drawing that is not there');
      }
      missing.push(
        `${list.placeOf(row)}: ${drawings.lacks(entry)}${list.hasSizes && naming === 'name' ? ', and the row gives no size' : ''}`,
      );
      return [];
    }
    const count = list.cell(row, 'quantity');
    if (!count && list.has('quantity') && list.table.heading)
      throw new InputError(`${entry ? quoted(entry) : 'it'} has no quantity`);
    const { size: sawn, ...edges } = banding.of(row, measured) ?? {};
    const part = sawn
      ? { name: list.cell(row, 'name'), size: sawn, unit: sizes.unit }
      : { entry, path: path as string, units: drawingUnitOf(list.cell(row, 'units')) };
    const thickness = measured ? measured.thickness : sizes.thicknessOf(row);
    const settings = settingsOf(list, row, grainOf(row, measured));
    return [
      {
        row,
        place: list.placeOf(row),
        quantity: quantityOf(count || '1'),
        part,
        material: materials.of(row, thickness),
        plainMaterial: materials.plainOf(row, thickness),
        ...edges,
        details: (path ? detailsOfDrawing : detailsOf)(row),
        ...settings,
      },
    ];
  });
  if (missing.length > 0) {
    const more = missing.length > 1 ? `, and so for ${missing.length - 1} more` : '';
    throw new InputError(`${missing[0]}${more} (--skip-missing goes on without such rows)`);
  }
  warnOfRows(list, naming, orders, materials);
  banding.report();
  doubtSides(list, orders);
  doubtSharedStock(list, rolesOf(list, naming), orders);
  return withSizesTogether(orders.map(({ row: { garmentSize }, ...order }) => ({ ...order, garmentSize })));
}

function warnOfRows(list: List, naming: Role, orders: RowRead[], materials: MaterialNames): void {
  const warn = (found: RowRead[], what: string): void => {
    if (found.length > 0)
      list.warn(`${found[0].place}${found.length > 1 ? ` and ${found.length - 1} more` : ''}: ${what}`);
  };
  // Where some rows have a thing and others lack it, a cell or a drawing was forgotten.
  const some = (lacks: (order: RowRead) => boolean): RowRead[] => (orders.every(lacks) ? [] : orders.filter(lacks));
  const unnamed = some(({ row }) => !materials.kindOf(row));
  warn(
    unnamed.length > 0 ? unnamed : some(({ material }) => !material),
    'no material is given, so these parts get stock of their own',
  );
  if (naming === 'name')
    warn(
      some(({ part }) => 'size' in part),
      'no drawing has this name, so it is cut to the size in the list',
    );
  const named =
    naming === 'file' && list.hasSizes ? orders.filter(({ row }) => !row.garmentSize && list.cell(row, 'name')) : [];
  const byDrawing = groupedBy(named, ({ part }) => ('path' in part ? part.path : part));
  warn(
    [...byDrawing.values()].filter((rows) => new Set(rows.map(({ row }) => list.cell(row, 'name'))).size > 1).flat(),
    "one drawing has several names, so its parts are named after the file, and the rows' names go on their labels",
  );
  warn(
    orders.filter(({ quantity }) => quantity === 0),
    'the quantity is 0, so none is cut',
  );
  warn(
    orders.filter(({ row }) => row.hidden),
    'the row is hidden, and is cut all the same',
  );
  warn(
    orders.filter(({ part }) => 'size' in part && mentionsATotal(part.name)),
    'it is named like a total, but is none of the rows above, so it is cut',
  );
}

/** Of sizes that may lie the wrong way. */
function doubtSides(list: List, orders: RowRead[]): void {
  const panels = orders.filter(({ part }) => 'size' in part);
  if (panels.length === 0) return;
  const isLocked = ({ rotations }: RowRead): boolean => Array.isArray(rotations) && !rotations.includes(90);
  if (list.sides.join() === 'width,height' && !list.has('grain') && panels.some(isLocked)) {
    const columns = { length: list.headingOf('height') };
    list.doubt({
      kind: 'column',
      found: 'it has widths and heights that may not turn, and no grain',
      choice: "the width lies along the stock's length",
      changes: [change({ columns }, 'lay the height along it')],
    });
  }
}

export function readOrderList(file: ListFile, drawings: Drawings, options: ListOptions): OrderRow[] {
  const lists = openLists(file, options, false, (cell) => drawings.find(cell) !== undefined);
  const orders = lists
    .filter(({ rows }) => rows.length > 0)
    .flatMap((list) => ordersOf(withRowsBySize(list, drawings), drawings));
  if (orders.length === 0) throw new InputError('the order list names no files and gives no sizes');
  refuseBeyond(orders.length, LIMITS.partTypes, 'rows');
  return orders;
}
