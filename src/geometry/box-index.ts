// Finds the boxes that meet a query box, among boxes that come and move.
//
// Each band of x or y has two bit sets: the boxes that start in or before it, and those that end in or
// after it. A query is the AND of four of them.

const ROWS = 32;

export class BoxIndex {
  /** minX, minY, maxX, maxY of each id. */
  readonly boxes: Float64Array;
  /** The answer to the last `search`. */
  readonly found: Int32Array;
  private readonly words: number;
  private readonly columns: number;
  /** The four families of bit sets, in the order of a box's fields. */
  private readonly bits: Int32Array;
  private readonly familyAt: number[];
  /** For each id and family, the first set that holds it (minima) or the first that does not (maxima). */
  private readonly bands: Int32Array;
  private usedWords = 0;
  private perColumn = 0.5;
  private perRow = 0.5;

  constructor(readonly capacity: number) {
    this.words = Math.ceil(capacity / 32);
    this.columns = Math.min(Math.max(48, capacity >> 2), 1024);
    this.familyAt = [0, this.columns, this.columns + ROWS, 2 * this.columns + ROWS];
    this.bits = new Int32Array(2 * (this.columns + ROWS) * this.words);
    this.bands = new Int32Array(4 * capacity);
    this.boxes = new Float64Array(4 * capacity);
    this.found = new Int32Array(capacity);
  }

  /** Empties the index. Boxes beyond the given extent are found too, only more slowly. */
  reset(length: number, height: number): void {
    this.perColumn = this.columns / length;
    this.perRow = ROWS / height;
    this.usedWords = 0;
    this.bits.fill(0);
    for (let at = 0; at < this.bands.length; at += 4) {
      this.bands[at] = this.columns;
      this.bands[at + 1] = ROWS;
      this.bands[at + 2] = 0;
      this.bands[at + 3] = 0;
    }
  }

  set(id: number, minX: number, minY: number, maxX: number, maxY: number): void {
    this.boxes[4 * id] = minX;
    this.boxes[4 * id + 1] = minY;
    this.boxes[4 * id + 2] = maxX;
    this.boxes[4 * id + 3] = maxY;
    this.usedWords = Math.max(this.usedWords, (id >> 5) + 1);
    this.shift(id, 0, this.column(minX));
    this.shift(id, 1, this.row(minY));
    this.shift(id, 2, this.column(maxX) + 1);
    this.shift(id, 3, this.row(maxY) + 1);
  }

  /** Fills `found` with the ids whose boxes overlap this one, in rising order, and returns how many. */
  search(minX: number, minY: number, maxX: number, maxY: number): number {
    const { bits, boxes, found, words, columns, usedWords } = this;
    const startsLeft = this.column(maxX) * words;
    const startsBelow = (columns + this.row(maxY)) * words;
    const endsRight = (columns + ROWS + this.column(minX)) * words;
    const endsAbove = (2 * columns + ROWS + this.row(minY)) * words;
    let count = 0;
    for (let word = 0; word < usedWords; word++) {
      let hits = bits[startsLeft + word] & bits[endsRight + word] & bits[startsBelow + word] & bits[endsAbove + word];
      for (; hits !== 0; hits &= hits - 1) {
        const id = (word << 5) + 31 - Math.clz32(hits & -hits);
        const at = id << 2;
        found[count] = id;
        count += +(boxes[at] < maxX) & +(boxes[at + 1] < maxY) & +(boxes[at + 2] > minX) & +(boxes[at + 3] > minY);
      }
    }
    return count;
  }

  private column(x: number): number {
    const band = x * this.perColumn;
    return band <= 0 ? 0 : band >= this.columns ? this.columns - 1 : band | 0;
  }

  private row(y: number): number {
    const band = y * this.perRow;
    return band <= 0 ? 0 : band >= ROWS ? ROWS - 1 : band | 0;
  }

  /** Membership flips in exactly the sets between the old band and the new. */
  private shift(id: number, family: number, band: number): void {
    const { bits, words } = this;
    const old = this.bands[4 * id + family];
    this.bands[4 * id + family] = band;
    const first = this.familyAt[family] * words + (id >> 5);
    const end = first + Math.max(old, band) * words;
    for (let at = first + Math.min(old, band) * words; at < end; at += words) bits[at] ^= 1 << id;
  }
}
