// The words that shops and CAD programs head their columns with.

/** Small letters and digits, without accents, so that "STÜCKZAHL" and "Stuckzahl" are one word. */
export function wordsOf(text: string): string[] {
  const plain = text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]|['’](?=d\b)/gi, '')
    .normalize('NFC')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/[ßłıø]/g, (letter) => ({ ß: 'ss', ł: 'l', ı: 'i', ø: 'o' })[letter] ?? letter);
  return plain.match(/[\p{L}\p{N}]+/gu) ?? [];
}

export const keyOf = (text: string): string => wordsOf(text).join('');
export const vocabulary = (words: string): Set<string> => new Set(words.trim().split(/\s+/).map(keyOf));

/** For each role, its headings with the spaces taken out. An earlier entry goes before a later: "Qty" before "Amount". */
const HEADINGS = {
  file: [
    `file files filename filepath path dxf svg dxffile svgfile cadfile dxfname dxfpath drawingfile datei dateiname
     dateipfad pfad fichier nomfichier chemin archivo nombrearchivo fichero nomefile percorso arquivo nomearquivo ficheiro
     bestand bestandsnaam plik nazwapliku soubor fil filnamn filnavn tiedosto dosya dosyaadı файл имяфайла 文件 文件名
     ファイル ファイル名 파일 파일명`,
    'drawing zeichnung dessin dibujo disegno desenho tekening rysunek výkres ritning çizim чертёж 图纸 図面',
  ],
  name: [
    `name part partname piece piecename panel panelname label component componentname itemname sheet board teil teilename
     bauteil nom nombre pieza nome pezzo peça naam onderdeel nazwa część název díl namn navn nimi ad parça parçaadı
     наименование название деталь имя 名称 零件 零件名称 品名 部品名 名前 이름 부품명`,
    `partnumber partno partnr partnum partid partcode pn itemcode sku code article articleno articlenumber drawingnumber
     drawingno drawingname dwgno documentname stocknumber mark reference ref teilenummer teilenr artikel artikelnummer
     artikelnr artnr sachnummer bauteilnummer zeichnungsnummer zeichnungsnr référence repère referencia código codice
     обозначение артикул 图号 零件号 品番 部品番号 품번`,
    `description designation title bezeichnung benennung beschreibung descripción denominación descrizione descrição
     omschrijving opis popis benämning описание 描述`,
    'item id itemno itemnumber pos posnr position posición poz позиция 序号',
  ],
  quantity: [
    `quantity quantities qty qnty quant qt count copies pcs pieces numberpieces nopieces numberparts noparts numbercopies
     nooff numberoff demand anzahl anz menge stück stueck stückzahl stueckzahl stk stck bestellmenge sollmenge
     auftragsmenge fertigungsmenge liefermenge losgröße bedarf numberrequired norequired noreqd numberordered nos
     quantité qté nb nbre nombrepièces nbpièces cantidad cant piezas quantità qtà pezzi quantidade qtd qtde
     aantal stuks ilość liczba sztuk szt liczbasztuk počet množství ks antal määrä kpl adet miktar darab mennyiség
     количество колво кол шт кількість 数量 件数 個数 員数 수량`,
    'totalqty totalquantity qtytotal gesamtmenge gesamtanzahl',
    'amount',
  ],
  length: [
    `length len long boundingboxlength flatlength länge laenge longueur largo longitud lunghezza comprimento lengte długość
     délka längd lengde længde pituus uzunluk boy длина 长 长度 長さ 길이`,
    'l x sizex',
  ],
  width: [
    `width wide breadth boundingboxwidth flatwidth breite largeur larg ancho anchura larghezza largura breedte szerokość
     šířka bredd bredde leveys genişlik ширина 宽 宽度 幅 폭 너비`,
    'w b y sizey',
  ],
  height: [
    'height höhe hoehe hauteur alto altura altezza hoogte wysokość výška höjd yükseklik высота 高 高度 高さ 높이',
    'h',
  ],
  size: [
    'size dimensions dimension format abmessung abmessungen maße maß medidas dimensioni afmeting wymiary размер 尺寸 寸法',
  ],
  diameter: ['diameter dia diam ø od durchmesser diamètre diámetro średnica průměr çap диаметр 直径 지름'],
  radius: ['radius rayon raggio raio straal promień радиус 半径'],
  material: [
    `material materials mat materialname materialtype materialgrade fabric werkstoff stoff matière matériau tissu tejido
     tela materiale tessuto tecido materiaal materiał materiaali malzeme материал ткань 材料 材质 材質 面料 재질 재료`,
    'grade alloy güte dekor nuance gatunek марка',
  ],
  thickness: [
    `thickness thick thk materialthickness metalthickness dicke stärke staerke blechdicke blechstärke materialstärke
     materialdicke épaisseur ép espesor grosor spessore espessura dikte grubość tloušťka tjocklek tykkelse paksuus kalınlık
     толщина 厚 厚度 板厚 厚さ 두께`,
    'gauge gage t',
  ],
  rotations: [
    `rotations rotation rotate rotatable rot angles angle turn turning drehung drehungen drehen drehbar tourner pivoter
     rotación rotar girar giro rotazione ruotare rotação rotatie draaien obrót obracanie поворот вращение 旋转 回転 회전`,
  ],
  grain: [
    `grain graindirection grainlock norotation norotate maserung faserrichtung maserrichtung walzrichtung fadenlauf sensfil
     droitfil veinage veta venatura veio nerf nerfrichting słoje usłojenie текстура волокна 纹理 木纹 木目`,
  ],
  mirror: [
    'mirror mirrored mirroring flip spiegeln spiegelbar miroir espejo specchio espelhar spiegelen lustro зеркало 镜像',
  ],
  priority: [
    `priority prio rush urgent priorität prioritaet priorité prioridad priorità prioridade prioriteit priorytet priorita
     prioritet öncelik приоритет 优先级 優先度 우선순위`,
  ],
  fillHoles: ['fillholes partinpart nestinholes löcherfüllen'],
  include: ['include included enabled active aktiv actif activo'],
  cost: [
    `cost price unitcost unitprice costper priceper costeach priceeach preis kosten einzelpreis stückpreis prix coût precio
     coste costo prezzo preço custo prijs cena koszt pris hinta fiyat цена стоимость 价格 单价 単価 가격`,
  ],
  units: ['units unit einheit unité unidad unità eenheid jednostka 单位 単位'],
} satisfies Record<string, string[]>;

export type Role = keyof typeof HEADINGS;
export const COLUMN_ROLES = Object.keys(HEADINGS) as Role[];

export interface Meaning {
  role: Role;
  /** 0 is the surest. */
  rank: number;
}

const meaningsOf = (headings: Partial<Record<Role, string[]>>): [string, Meaning][] =>
  COLUMN_ROLES.flatMap((role) =>
    (headings[role] ?? []).flatMap((words, rank) =>
      [...vocabulary(words)].map((key): [string, Meaning] => [key, { role, rank }]),
    ),
  );

const MEANINGS = new Map(meaningsOf(HEADINGS));
/** In an order these count what need not be cut. */
const STOCK_MEANINGS = new Map(
  meaningsOf({
    quantity: ['stock instock qtyinstock stockqty onhand qtyonhand available qtyavailable sheets lagerbestand bestand'],
  }),
);

/** Words that leave a heading's meaning as it is: "Order Qty", "Nom du fichier", "Length mm". */
const FILLERS = vocabulary(`order ordered required req reqd needed wanted requested desired planned job batch lot
  production build nest nesting default to make cut cutting finished of the allowed allow can may
  sheet plate board panel cad de du des la del di do da pedida commandée mm cm m inch inches deg degrees eur usd gbp мм см`);
const SECOND_FILLERS = vocabulary('part parts item piece pièce pieza dxf svg in');

/** What stands in brackets is a unit or a hint. */
export function meaningOf(heading: string, ofStock = false): Meaning | undefined {
  if (heading.length > 80) return undefined;
  const words = wordsOf(
    heading
      .replace(/\([^()]*\)|\[[^[\]]*\]|（[^（）]*）/g, ' ')
      .replace(/⌀/g, 'ø')
      .replace(/^#\s*(?=\p{L})/u, 'number ')
      .replace(/^SW-/, ''),
  );
  const fewer = words.filter((word) => !FILLERS.has(word));
  for (const key of [words, fewer, fewer.filter((word) => !SECOND_FILLERS.has(word))].map((each) => each.join(''))) {
    const meaning = (ofStock ? STOCK_MEANINGS.get(key) : undefined) ?? MEANINGS.get(key);
    if (meaning) return meaning;
  }
  return undefined;
}

const TOTALS =
  vocabulary(`total totals subtotal sum summe gesamt gesamtsumme zwischensumme insgesamt totaux somme totale
  totales suma soma totaal razem celkem summa totalt yhteensä toplam итого всего 合计 总计 合計 합계`);
const COUNTS = vocabulary('nombre units unidades parts teile items');
const STOCK =
  vocabulary(`stock stocks inventory lager lagerbestand bestand existencias magazzino estoque voorraad magazyn
  склад 库存 在庫`);

export const namesATotal = (text: string): boolean =>
  wordsOf(text)
    .slice(0, 2)
    .some((word) => TOTALS.has(word));
/** "Nombre" is a name in Spanish and a count in French: only its cells can tell. */
export const mayHeadCounts = (heading: string): boolean => COUNTS.has(keyOf(heading));
/** Of a workbook's tab, or of a list in an archive. */
export const namesStock = (name: string): boolean =>
  STOCK.has(
    wordsOf(name)
      .filter((word) => !/^(list|liste|sheets?)$/.test(word))
      .join(''),
  );
