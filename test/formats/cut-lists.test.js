// Cut lists as shops and their programs write them: which size is cut, from which material, and which way round.
import { describe, expect, test } from 'vitest';
import { dxf, read, rectangle } from './files.js';

const cuts = (list, options, files) => read({ 'order.csv': list, ...files }, options);
const lines = (...given) =>
  cuts(...given).parts.map(({ id, outline, material }) => [id, outline[2].join('x'), material].join(' ').trim());
const materials = (...given) => cuts(...given).parts.map(({ material }) => material);

test.each(['Pane', 'Scheibe'])('a column headed %s names the panes of a glass order', (heading) => {
  const list = `${heading},Qty,Width (mm),Height (mm),Glass,Thickness\nDoor,4,780,1960,Float,6\nShelf,6,900,180,Float,6`;
  expect(lines(list)).toEqual(['Door 780x1960 Float 6', 'Shelf 900x180 Float 6']);
  expect(lines(`${heading},Name,Qty,Width,Height\n1,Door,4,780,1960`)).toEqual(['Door 780x1960']);
});

describe('sizes', () => {
  test.each([
    [
      'Designation;Quantity;Length - raw;Width - raw;Thickness - raw;Length;Width;Thickness;Material type;Material name',
      'Sheet Goods',
    ],
    ['Bezeichnung;Anzahl;Länge - roh;Breite - roh;Dicke - roh;Länge;Breite;Dicke;Materialtyp;Materialname', 'Platte'],
    [
      'Désignation;Quantité;Longueur débit;Largeur débit;Épaisseur débit;Longueur capable;Largeur capable;Épaisseur capable;Type de matière;Nom de la matière',
      'Panneau',
    ],
    [
      'Designación;Cantidad;Longitud - cruda;Ancho - crudo;Espesor - crudo;Longitud;Anchura;Grosor;Tipo de material;Nombre del material',
      'Tablero',
    ],
    [
      'Определение;Количество;Длина - пильная;Ширина - пильная;Толщина - пильная;Пильная длина;Ширина;Толщина;Тип материала;Имя материала',
      'Панель',
    ],
    ['名称;数量;长度 - 原始;宽度 - 原始;厚度 - 原始;长度;宽度;厚度;材质种类;材质名称', '板材'],
  ])('the raw size of %s is cut', (headings, type) => {
    const row = `Door;2;696 mm;116 mm;19 mm;700 mm;120 mm;19 mm;${type};Oak`;
    expect(lines(`${headings}\n${row}`)).toEqual(['Door 696x116 Oak 19']);
  });

  test.each([
    'Finished length,Finished width,Cut length,Cut width\nA,1,700,120,696,116',
    'Fertiglänge,Fertigbreite,Zuschnittslänge,Zuschnittsbreite\nA,1,700,120,696,116',
    'L,W,L (rough),W (rough)\nA,1,700,120,696,116',
    'Length,Width,Cut length,Cut width\nA,1,700,116,696,',
    'Length,Width,Cut size\nA,1,700,120,696 x 116',
    'Length,Width,Finished size\nA,1,696,116,700 x 120',
  ])('of %j, 696 by 116 is cut', (list) => {
    expect(lines(`Part,Qty,${list}`)).toEqual(['A 696x116']);
  });

  test("a lone cut length may be a laser's path, and finished sizes with edging raise a doubt", () => {
    expect(() => cuts('Qty,Length,Width,Cut length\n1,70,20,180')).toThrow(/could both be the length/);
    expect(cuts('Qty,Final length,Final width,Edge 1\n1,70,20,ABS').warnings).toMatch(/nothing is taken off/);
  });

  test.each([
    'Length,Width,Height\nA,1,720,18,560',
    'Width,Depth,Height\nA,1,720,18,560',
    'X,Y,Z\nA,1,18,720,560',
    'Size\nA,1,720 x 18 x 560',
    'Size (cm)\nA,1,"1,8 x 72 x 56"',
    'Length,Width,Thickness\nA,1,720,18,560',
  ])('in %j the thin side is the thickness', (list) => {
    expect(lines(`Part,Qty,${list}`)).toEqual(['A 720x560 18']);
  });

  test('a strip may be narrower than it is thick', () => {
    expect(lines('Part,Qty,Size,Thickness\nA,1,600x15x18,18\nB,1,600x15,18')).toEqual(['A 600x15 18', 'B 600x15 18']);
    expect(cuts('Part,Qty,Size\nA,1,600x15x18').warnings).toMatch(/which of three sides is the thickness, in line 2/);
    expect(() => cuts('Part,Qty,L,W,H\nA,1,600,,18')).toThrow(/the width must be/);
  });
});

describe('grain', () => {
  const along = (headings, ...grains) =>
    cuts(`Qty,${headings},Grain\n${grains.map((grain) => `1,300,700,${grain}`).join('\n')}`).parts.map(
      ({ outline, rotations }) => (rotations.length === 4 ? 'free' : outline[2][rotations[0] / 90]),
    );

  test.each([
    ['Width,Height', ['yes', 'length', 'height', 'vertical', 'senkrecht', '↕', 'long'], 700],
    ['Width,Height', ['width', 'horizontal', 'quer', 'across grain', 'along the width', 'short'], 300],
    ['Length,Width', ['L', 'lengthwise', 'with grain', '1', 'short'], 300],
    ['Length,Width', ['W', 'Q', '2', 'long grain', 'Breite'], 700],
    ['Length,Width', ['no grain', 'N', '-', '0', 'n/a', 'any', ''], 'free'],
  ])("with %s of 300 and 700, %j lays %s along the stock's length", (headings, grains, side) => {
    expect(along(headings, ...grains)).toEqual(grains.map(() => side));
  });

  test('a letter is told by the others in its column', () => {
    expect(along('Width,Height', 'H', 'V')).toEqual([300, 700]);
    expect(along('Width,Height', 'H', 'W')).toEqual([700, 300]);
    expect(along('Length,Width', 'X', 'Y')).toEqual([300, 700]);
    expect(() => along('Width,Height', 'H')).toThrow(/height or horizontal/);
  });
});

describe('materials', () => {
  const of = (headings, ...rows) => `Qty,Size,${headings}\n${rows.map((row) => `1,30x20,${row}`).join('\n')}`;

  test.each([
    ['Grade,Thickness,Material', '304,3,Plate', 'Plate 304 3'],
    ['Glass type,Tint,Thk', 'Float,Bronze,6', 'Float Bronze 6'],
    ['Farbe,Werkstoff,Dekor', 'weiß,Span,W980', 'Span W980 weiß'],
    ['Material,Grade', 'Stainless 304,304', 'Stainless 304'],
    ['Material type,Material name', 'Solid Wood,Oak', 'Oak Solid Wood'],
    ['Matière,Surface (m²)', 'Chêne,0.06', 'Chêne'],
    ['Material,Surface', 'Steel,brushed', 'Steel brushed'],
    ['Material,Thickness', 'Steel,16 GA.', 'Steel 16 ga'],
    ['Material,Thickness,Gauge', 'Steel,,16', 'Steel 16'],
  ])('%s of %s is %s', (headings, row, name) => {
    expect(materials(of(headings, row))).toEqual([name]);
  });

  test('an unknown column that splits a material raises a doubt, whose change keeps the rows apart', () => {
    const list = of('Material,Look,Notes', 'Oak,matt,a', 'Oak,gloss,b');
    const doubts = cuts(list, { units: 'mm' }).doubts;
    expect(doubts.map(({ message }) => message)).toEqual([expect.stringMatching(/"Look" \("matt", "gloss"\)/)]);
    expect(doubts[0].changes[0].flag).toBe('--columns material=Material+Look');
    expect(materials(list, { files: { 'order.csv': doubts[0].changes[0].options } })).toEqual([
      'Oak matt',
      'Oak gloss',
    ]);
    expect(cuts(of('Material,Look', 'Oak,matt', 'Ash,gloss'), { units: 'mm' }).doubts).toEqual([]);
  });

  test('one thickness has one name, and an inch is no millimetre', () => {
    const same = ['3/4', '0.75', '.75 in', '"3/4"""', '¾', '19.05 mm'];
    expect(new Set(materials(of('Thickness', ...same)))).toEqual(new Set(['3/4']));
    expect(materials(of('Thickness', '1 in', '1 mm', '1/2', '0.5 mm', '18'))).toEqual([
      '1 in',
      '1 mm',
      '1/2',
      '0.5 mm',
      '18',
    ]);
    expect(materials(of('Material', 'Ply 3/4', 'ply 0.75', 'MDF 18mm', 'MDF 18'))).toEqual([
      'Ply 3/4',
      'Ply 3/4',
      'MDF 18mm',
      'MDF 18mm',
    ]);
  });

  test('titles between the rows and ditto marks give materials, and hardware is left out', () => {
    expect(materials('Oak 18 mm\nQty,L,W\n1,600,400\nWhite MDF\n1,500,300')).toEqual(['Oak 18 mm', 'White MDF']);
    expect(materials(of('Material', 'Oak', 'ditto'))).toEqual(['Oak', 'Oak']);
    expect(materials(of('Material type,Material name', 'Hardware,Hinge', 'Sheet Goods,Oak'))).toEqual(['Oak']);
  });
});

describe('rows', () => {
  test('a part may be named like a total', () => {
    const list = 'Part,Qty,L,W\nBack,2,300,100\nTotal panel,1,200,100\nSum board,1,200,100\nOak total,4,700,300';
    expect(cuts(list).parts.map(({ id }) => id)).toEqual(['Back', 'Total panel', 'Sum board']);
    expect(cuts('Qty,L,W\n1,300,200\n1,300,200\n1,600,400').parts).toHaveLength(3);
    expect(() => cuts('Part,Qty\nTotal panel,3')).toThrow(/"Total panel" is not among/);
  });

  test.each([
    'Panel,600,400,2\nTop,500,300,1,x',
    'Side,600,400,2\nBoard,500,300,1,L',
    'Job 7\nA,600,400,2\nB,500,300,1,,x',
  ])('the list %j without headings keeps its first rows', (list) => {
    const columns = { name: '1', length: '2', width: '3', quantity: '4' };
    expect(cuts(list, { columns }).sizes).toEqual(['2 of 600x400', '500x300']);
  });

  test('so does a list of drawings whose first name has no ending', () => {
    const files = { 'a.dxf': dxf(rectangle(0, 0, 40, 20)), 'b.dxf': dxf(rectangle(0, 0, 30, 20)) };
    expect(cuts('a,2\nb.dxf,3', { columns: { file: '1', quantity: '2' } }, files).sizes).toEqual([
      '2 of 40x20',
      '3 of 30x20',
    ]);
  });
});

describe('inches', () => {
  test.each([
    `Qty;L;W\n1;2' 6";12`,
    'Qty;L (ft);W (in)\n1;2.5;12',
    'All sizes in inches\nQty;L;W\n1;30;12',
    'Units:;in\nQty;L;W\n1;30;12',
    'Qty;L;W\n1;30;12\n0;9";9"',
    'Qty;L;W\n1;30;12\n0;9 1/2;9',
    'Qty;Size\n1;30" x 12',
  ])('%j is in inches throughout', (list) => {
    expect(cuts(list).parts[0]).toMatchObject({ id: '30x12in', outline: { 2: [762, 304.8] } });
    expect(cuts(list).job).toMatchObject({ units: 'mm', displayUnits: 'in' });
  });

  test.each(['3/4" ply, made in\nQty;L;W\n1;30;12', 'Oak 2 cm\nQty;L;W\n1;30;12'])('%j states no unit', (list) => {
    expect(cuts(list)).toMatchObject({ sizes: ['30x12'], kinds: ['units'] });
  });

  test.each([
    'L (mm);W (mm)\n1;24";300',
    'L;W\n1;24";300',
    'L;W\n1;1.2 m;400',
    'L;W\n1;24";9"\n1;60 mm;40 mm\n1;30;12',
  ])('%j could mix units, and is refused', (list) => expect(() => cuts(`Qty;${list}`)).toThrow(/has no unit/));

  test("a list's unit can be set for that list alone", () => {
    const options = { stock: ['s.csv'], files: { 's.csv': { units: 'cm' }, 'order.csv': { units: 'in' } } };
    const { sizes, job } = cuts('Qty,L,W\n1,30,12', options, { 's.csv': 'L,W\n244,122' });
    expect([sizes[0], job.sheets[0].id]).toEqual(['762x304.8', '2440x1220']);
  });

  test('an inch thickness makes no inches of large sides, and a sheet in inches does of small ones', () => {
    expect(lines('Part;Qty;Size (mm)\nA;1;720 x 560 x 3/4"')).toEqual(['A 720x560 3/4']);
    expect(() => cuts('Qty;Size\n1;720 x 560 x 3/4"')).toThrow(/"720" has no unit, and other sizes are in inches/);
    const sheets = [{ id: 'full', length: '96in', width: '48in' }];
    expect(cuts('Qty,L,W\n1,30,12', { sheets })).toMatchObject({ sizes: ['762x304.8'], kinds: ['units'] });
  });

  test('a job in inches takes a stock list', () => {
    const job = JSON.stringify({
      units: 'in',
      parts: [
        {
          id: 'a',
          outline: [
            [0, 0],
            [2, 0],
            [0, 2],
          ],
        },
      ],
    });
    const { sheets } = read({ 'a.json': job, 's.csv': 'L (ft),W (ft)\n8,4' }, { stock: ['s.csv'] }).job;
    expect(sheets).toEqual([{ id: '96x48in', length: 96, width: 48 }]);
  });

  test('a bare stock list beside an order in inches is in inches, and is the same material', () => {
    const stock = { 's.csv': 'L,W,Material,Thickness\n96,48,Ply,0.75' };
    const { job } = cuts('Qty,L (in),W (in),Material,Thickness\n1,30,12,Ply,3/4', { stock: ['s.csv'] }, stock);
    expect(job.sheets).toEqual([{ id: 'Ply 3/4 96x48in', length: 2438.4, width: 1219.2, material: 'Ply 3/4' }]);
  });
});

test('a 2 under "Can rotate" is no angle', () => {
  const { parts, warnings } = cuts('Qty,Length,Width,Can Rotate (0 = No / 1 = Yes / 2 = Same As Material)\n1,70,20,2');
  expect(parts[0].rotations).toEqual([0, 180]);
  expect(warnings).toMatch(/rotation of 2 is no angle/);
  expect(() => cuts('Qty,Length,Width,Rotations\n1,70,20,4')).toThrow(/may be a code or an angle/);
});

describe('stock that names no grade or colour', () => {
  const order =
    'Qty,Length,Width,Material,Colour,Thickness\n1,70,20,Ply,White,18\n1,70,20,Ply,Oak,18\n1,70,20,MDF,Black,3';
  const on = (rows) => cuts(order, { stock: ['s.csv'] }, { 's.csv': `Material,Length,Width,Qty\n${rows}` });

  test('serves the longer names, with a warning', () => {
    const { job, warnings } = on('Ply 18,200,100,\nMDF 3,200,100,2');
    expect(job.sheets.map(({ material, quantity }) => [material, quantity])).toEqual([
      ['Ply White 18', undefined],
      ['Ply Oak 18', undefined],
      ['MDF Black 3', 2],
    ]);
    expect(warnings).toMatch(/no stock is named "MDF Black 3", so that of "MDF 3" is taken/);
  });

  test('is not counted twice, and says what to do', () => {
    const { job, warnings } = on('Ply 18,200,100,4');
    expect(job.sheets).toMatchObject([{ material: 'Ply 18', quantity: 4 }]);
    expect(warnings).toMatch(/no stock for "Ply Oak 18".* If "Ply 18" is meant/);
  });
});

test('a sheet that is given short side first gets a warning, if its parts have a grain', () => {
  const on = (grain, length, width) =>
    cuts(`Qty,Length,Width,Grain\n1,70,20,${grain}`, { sheets: [{ id: 's', length, width }] }).warnings;
  expect(on('yes', 1220, 2440)).toMatch(/short side first.*along the 1220 mm.*2440 × 1220/);
  expect(on('yes', 2440, 1220) + on('no', 1220, 2440)).not.toMatch(/short side/);
});
