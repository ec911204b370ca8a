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
     наименование название деталь имя 名称 零件 零件名称 品名 部品名 名前 이름 부품명 определение позначення`,
    `partnumber partno partnr partnum partid partcode pn itemcode sku code article articleno articlenumber drawingnumber
     drawingno drawingname dwgno documentname stocknumber mark reference ref teilenummer teilenr artikel artikelnummer
     artikelnr artnr sachnummer bauteilnummer zeichnungsnummer zeichnungsnr référence repère referencia código codice
     обозначение артикул 图号 零件号 品番 部品番号 품번`,
    `description designation title bezeichnung benennung beschreibung descripción denominación descrizione descrição
     omschrijving opis popis benämning описание 描述 designación designazione designação beschrijving oznaczenie
     označení megnevezés têngọi التسمية תיאור`,
    'pane panename scheibe',
    'item id itemno itemnumber pos posnr position posición poz позиция 序号',
  ],
  quantity: [
    `quantity quantities qty qnty quant qt count copies pcs pieces numberpieces nopieces numberparts noparts numbercopies
     nooff numberoff demand anzahl anz menge stück stueck stückzahl stueckzahl stk stck bestellmenge sollmenge
     auftragsmenge fertigungsmenge liefermenge losgröße bedarf numberrequired norequired noreqd numberordered nos
     quantité qté nb nbre nombrepièces nbpièces cantidad cant piezas quantità qtà pezzi quantidade qtd qtde
     aantal stuks ilość liczba sztuk szt liczbasztuk počet množství ks antal määrä kpl adet miktar darab mennyiség
     количество колво кол шт кількість 数量 件数 個数 員数 수량 hoeveelheid količina sốlượng العدد כמות`,
    'totalqty totalquantity qtytotal gesamtmenge gesamtanzahl',
    'amount',
  ],
  length: [
    `length len long boundingboxlength flatlength länge laenge longueur largo longitud lunghezza comprimento lengte długość
     délka längd lengde længde pituus uzunluk boy длина 长 长度 長さ 길이 hosszúság hossz dužina довжина chiềudài الطول אורך`,
    'l x sizex',
  ],
  width: [
    `width wide breadth boundingboxwidth flatwidth breite largeur larg ancho anchura larghezza largura breedte szerokość
     šířka bredd bredde leveys genişlik ширина 宽 宽度 幅 폭 너비 szélesség širina chiềurộng العرض רוחב`,
    'w b y sizey',
  ],
  height: [
    'height höhe hoehe hauteur alto altura altezza hoogte wysokość výška höjd yükseklik высота 高 高度 高さ 높이',
    'h',
  ],
  depth: [
    'depth deep tiefe profondeur profundidad fondo profondità profundidade diepte głębokość глубина 深 深度 奥行',
    'd z sizez',
  ],
  size: [
    'size sizes dimensions dimension format abmessung abmessungen maße maß medidas dimensioni afmeting wymiary размер 尺寸 寸法',
  ],
  diameter: ['diameter dia diam ø od durchmesser diamètre diámetro średnica průměr çap диаметр 直径 지름'],
  radius: ['radius rayon raggio raio straal promień радиус 半径'],
  // Every column of these is part of the material's name, in this order.
  material: [
    `material materials mat materialname fabric werkstoff stoff matière matériau tissu tejido tela materiale tessuto tecido
     materiaal materiał materiaali malzeme материал ткань 材料 材质 材質 面料 재질 재료 nommatière nombrematerial nomemateriale
     nomematerial naamvanmateriaal nazwamateriału názevmateriálu anyag имяматериала назваматеріалу матеріал nazivmaterijala
     materijal tênvậtliệu 材质名称 材料名称 اسمالخامة שםהחומר`,
    'materialcode materialno materialnumber materialnummer materialnr matcode',
    `materialtype typematerial materialtyp materialart typematière tipomaterial tipomateriale typemateriaal typmateriału
     druhmateriálu типматериала типматеріалу vrstamaterijala loạivậtliệu 材质种类 نوعالخامة סוגחומר típus boardtype sheettype
     plattentyp glass glasstype typeglass kindglass glassname glazing glas glasart glastyp glassorte glassoort verre typeverre
     vitrage vidrio tipovidrio vetro tipovetro vidro tipovidro szkło rodzajszkła стекло 玻璃 metal metaltype species woodspecies
     wood timber holzart holz essence substrate core trägerplatte trägermaterial`,
    `grade materialgrade steelgrade alloy quality güte materialgüte stahlsorte sorte qualität legierung werkstoffnummer
     werkstoffnr nuance alliage qualité calidad grado aleación qualità lega liga kwaliteit legering gatunek jakost марка
     маркастали сплав 牌号 鋼種`,
    'temper',
    'decor dekor decorcode decorname dekornummer dekornr decoro decoración декор 花色 tint',
    `colour color colourway colorway shade materialcolour materialcolor glasscolour glasscolor fabriccolour fabriccolor farbe
     farbton couleur coloris teinte colore cor kleur kolor barva färg farve farge väri renk szín цвет колір 颜色 色 색상`,
    `finish surface surfacefinish coating oberfläche beschichtung finition acabado finitura acabamento afwerking покрытие`,
  ],
  thickness: [
    `thickness thick thk materialthickness metalthickness dicke stärke staerke blechdicke blechstärke materialstärke
     materialdicke épaisseur ép espesor grosor spessore espessura dikte grubość tloušťka tjocklek tykkelse paksuus kalınlık
     толщина 厚 厚度 板厚 厚さ 두께 vastagság debljina товщина độdày السمك עובי glassthickness glasdicke glasstärke plattenstärke plattendicke`,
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
  // Its columns are told apart in edge-columns.ts.
  banding: [],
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
  /** Of a size whose heading says so. */
  stage?: Stage;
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
  production build nest nesting default to make of the allowed allow can may
  sheet plate board panel cad de du des la del di do da pedida commandée mm cm m inch inches ft feet deg degrees eur usd gbp мм см`);
const SECOND_FILLERS = vocabulary('part parts item piece pièce pieza dxf svg in');
const THIRD_FILLERS = vocabulary('cut cutting finished');

export const SIDES = ['length', 'width', 'height', 'depth'] as const;
const STAGED: Role[] = [...SIDES, 'size', 'diameter', 'thickness'];
/** What is sawn, and what the part measures once it is edged or trimmed. German and Chinese join these to the side's word. */
const STAGES = {
  raw: vocabulary(`raw rough cut cutting saw sawn blank gross roh rohmaß zuschnitt zuschnitts zuschnittmaß schnitt säge brutto
    débit brut brute coupe cruda crudo corte bruto bruta grezzo grezza taglio onbewerkt zaag ruw ruwe wstępna cięcia hrubá nyers
    пильная пильна заготовки распила komada thô 原始 开料 下料 أولي חיתוך`),
  finished:
    vocabulary(`finished finish final net overall fertig fertigmaß end netto fini finie finale nette capable acabado
    acabada terminado neto finito finita afgewerkt gotowa finalna čistá kész фактическая готовая фактична dostupna 成品 最终`),
};
type Stage = keyof typeof STAGES;

export const namesAStage = (text: string): boolean =>
  Object.values(STAGES).some((known) => wordsOf(text).some((word) => known.has(word)));

function stagedMeaningOf(key: string): Meaning | undefined {
  for (const stage of Object.keys(STAGES) as Stage[]) {
    for (const word of STAGES[stage]) {
      const rest = key.startsWith(word) ? key.slice(word.length) : key.endsWith(word) ? key.slice(0, -word.length) : '';
      const meaning = MEANINGS.get(rest);
      if (meaning && STAGED.includes(meaning.role)) return { ...meaning, stage };
    }
  }
  return undefined;
}

const IN_BRACKETS = /\([^()]*\)|\[[^[\]]*\]|（[^（）]*）/g;

/** What stands in brackets is a unit or a hint. */
export function meaningOf(heading: string, ofStock = false): Meaning | undefined {
  if (heading.length > 80 || !/[\p{L}⌀]/u.test(heading)) return undefined;
  let words = wordsOf(
    heading
      .replace(IN_BRACKETS, ' ')
      .replace(/\b[lwbh]( ?[x×] ?[lwbhdt])+\b/i, (sides) => (sides === heading.trim() ? 'size' : ' '))
      .replace(/⌀/g, 'ø')
      .replace(/^#\s*(?=\p{L})/u, 'number ')
      .replace(/^SW-/, ''),
  );
  const hints = wordsOf(heading.match(IN_BRACKETS)?.join(' ') ?? '');
  const stage = (Object.keys(STAGES) as Stage[]).find((each) => hints.some((word) => STAGES[each].has(word)));
  for (const fillers of [undefined, FILLERS, SECOND_FILLERS, THIRD_FILLERS]) {
    words = words.filter((word) => !fillers?.has(word));
    const key = words.join('');
    const meaning = (ofStock ? STOCK_MEANINGS.get(key) : undefined) ?? MEANINGS.get(key) ?? stagedMeaningOf(key);
    if (meaning) return stage && STAGED.includes(meaning.role) ? { ...meaning, stage } : meaning;
  }
  return undefined;
}

/** Paint and plating may go on after cutting, or may come with the sheet. */
export function mayBeAppliedLater(heading: string): boolean {
  const meaning = meaningOf(heading);
  return meaning?.role === 'material' && meaning.rank >= HEADINGS.material.length - 2;
}

const EDGES =
  /^(edge|edging|band|kant|chant|bord[aeo]|canto|kraw|hrana|ivice|кромк|краик|canh$|el$|边缘|封边|الحاشية|קאנט)/;
const ROW_NUMBERS = vocabulary('no nr n ob line row číslo sorszám broj 编号 الرقم מס');
/** Words of headings that say nothing of the stock. */
const ASIDES = vocabulary(`note notes remark remarks comment comments info bemerkung bemerkungen notiz hinweis kommentar
  remarque remarques commentaire notas observaciones opmerking uwagi примечание 备注 備考 area fläche surface superficie
  oppervlakte powierzchnia plocha terület površina площадь площа 面积 tích المساحة שטח volume weight mass gewicht poids peso
  perimeter total date due delivery datum termin liefertermin customer client kunde project projekt order job po auftrag
  kommission room raum location cabinet assembly subassembly baugruppe rack rev revision url instance instances
  instanzbezeichnungen instancias occorrenze instancji instancí instância 实例名称 badges tag tags balises etiquetas cartellini
  etykiety plakietki štítky címkék oznake теги маркеры 标签`);

export const namesAnEdge = (heading: string): boolean => wordsOf(heading).some((word) => EDGES.test(word));

/** Of a column that is not read: whether it surely tells no materials apart. */
export function isBesideThePoint(heading: string): boolean {
  const role = meaningOf(heading)?.role;
  if (role) return role !== 'thickness' && !/^(board|sheet|panel)$/.test(keyOf(heading));
  if (heading === '#' || ROW_NUMBERS.has(keyOf(heading)) || namesAnEdge(heading)) return true;
  // A fabric's weight is no aside.
  const words = wordsOf(heading);
  return (
    words.some((word) => ASIDES.has(word)) &&
    words.every((word) => ASIDES.has(word) || MEANINGS.get(word)?.role !== 'material')
  );
}

const TOTALS =
  vocabulary(`total totals subtotal sum summe gesamt gesamtsumme zwischensumme insgesamt totaux somme totale
  totales suma soma totaal razem celkem summa totalt yhteensä toplam итого всего 合计 总计 合計 합계`);
const OF_A_TOTAL = vocabulary(
  'grand sub sous général of all parts pieces pcs panels sheets items qty quantity area teile stück',
);
const COUNTS = vocabulary('nombre units unidades parts teile items');
const STOCK =
  vocabulary(`stock stocks inventory lager lagerbestand bestand existencias magazzino estoque voorraad magazyn
  склад 库存 在庫`);

/** As "Oak total" does, and the part "Total panel" too. */
export const mentionsATotal = (text: string): boolean =>
  wordsOf(text)
    .slice(0, 2)
    .some((word) => TOTALS.has(word));
export const namesATotal = (text: string): boolean =>
  mentionsATotal(text) && wordsOf(text).every((word) => TOTALS.has(word) || OF_A_TOTAL.has(word));
/** "Nombre" is a name in Spanish and a count in French: only its cells can tell. */
export const mayHeadCounts = (heading: string): boolean => COUNTS.has(keyOf(heading));
/** Of a workbook's tab, or of a list in an archive. */
export const namesStock = (name: string): boolean =>
  STOCK.has(
    wordsOf(name)
      .filter((word) => !/^(list|liste|sheets?)$/.test(word))
      .join(''),
  );
