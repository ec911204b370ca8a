// Texts as a PDF or a plotter can show them. What no font has gets a number, so that names can still be told apart.
import { labelName } from '../../job/directions.js';
import { printable } from '../../job/errors.js';
import type { Job } from '../../job/job.js';
import { Fonts, type Run } from './fonts.js';

const MOST_LISTED = 30;

/** Without accents. Plotters and cutters know ASCII, and a control character would end their label. */
export const unaccented = (text: string): string => printable(text).normalize('NFKD').replace(/\p{M}/gu, '');
export const isAscii = (text: string): boolean => /^[ -~]*$/.test(text);

export class Lettering {
  readonly fonts: Fonts;
  private readonly numbers: Map<string, number>;
  private readonly names: Map<string, string>;
  /** Each stand-in by the text that it stands for. */
  private readonly numbered = new Map<string, string>();
  private readonly others = new Map<string, string>();

  /** `font` is the path of the user's own. */
  constructor(job: Job, font?: string) {
    this.fonts = new Fonts(font);
    this.numbers = new Map(job.parts.map(({ id }, i) => [id, i + 1]));
    this.names = new Map(job.parts.map((part) => [part.id, labelName(part)]));
  }

  get lacksLetters(): boolean {
    return this.numbered.size + this.others.size > 0;
  }

  /** For a format that holds every letter. */
  wholeNameOf(id: string): string {
    return this.names.get(id) ?? id;
  }

  /** Where letters are lacking, the part's place in the job and what is left of its name, such as "#3 200". */
  nameOf(id: string): string {
    const name = this.wholeNameOf(id);
    if (isAscii(name)) return name;
    const runs = this.fonts.runsOf(printable(name));
    if (runs.every(({ font }) => font)) return name;
    return this.numberedName(id, runs.map(({ text, font }) => (font ? text : ' ')).join(''));
  }

  /** The same for a format that takes no font. */
  asciiNameOf(id: string): string {
    const name = this.wholeNameOf(id);
    return isAscii(unaccented(name)) ? name : this.numberedName(id, unaccented(name).replace(/[^ -~]/g, ' '));
  }

  private numberedName(id: string, left: string): string {
    this.numbered.set(id, `#${this.numbers.get(id)}`);
    return `${this.numbered.get(id)} ${left}`.replace(/\s+/g, ' ').trim();
  }

  /** Each has a font. Lacking letters become a number in brackets, the same wherever they come. */
  runsOf(text: string): Required<Run>[] {
    return this.fonts.runsOf(printable(text)).map(({ text, font }) => {
      if (font) return { text, font };
      if (!this.others.has(text)) this.others.set(text, `[${this.others.size + 1}]`);
      return { text: this.others.get(text) as string, font: this.fonts.usual };
    });
  }

  /** Call it once all is written. */
  warn(onWarning?: (message: string) => void, takesFonts = true): void {
    if (!this.lacksLetters) return;
    const parts = [...this.numbered].sort(([a], [b]) => Number(this.numbers.get(a)) - Number(this.numbers.get(b)));
    const key = [...parts, ...this.others].map(([text, standIn]) => `${standIn} is ${printable(text)}`);
    const more = key.length > MOST_LISTED ? ', and so on in the order of the parts' : '';
    const [cause, remedy] = takesFonts
      ? ['no font has all the letters of some names', ' (install Noto Sans CJK, or give --font FILE)']
      : ['this format cannot hold the letters of some names', ''];
    onWarning?.(`${cause}, so they are numbered: ${key.slice(0, MOST_LISTED).join(', ')}${more}${remedy}`);
  }
}
