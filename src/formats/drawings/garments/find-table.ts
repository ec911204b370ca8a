// Which table of grade rules is a drawing's: one of those given, or one that lies beside it.
import { basename, dirname, extname, join } from 'node:path';
import { InputError, printable, quoted, within } from '../../../job/errors.js';
import type { DrawingOptions, InputFile } from '../sketch.js';
import { RULES_EXTENSION, readRuleTable } from './rule-table.js';
import type { FoundTable, TableFinder } from './sizes.js';

const fold = (name: string): string => name.normalize().trim().toLowerCase();
const stemOf = (path: string): string => basename(path, extname(path));

export const isRuleTable = (name: string): boolean => fold(extname(name)) === RULES_EXTENSION;

export class RuleTables {
  private readonly read = new Map<InputFile, FoundTable>();
  private readonly used = new Set<InputFile>();

  /** `beside` loads a file from the disk, if there is one. A lone drawing takes a lone table, whatever its name. */
  constructor(
    private readonly given: InputFile[] = [],
    private readonly isLoneDrawing = false,
    private readonly beside?: (path: string) => InputFile | undefined,
  ) {}

  /** The names of the given ones that no drawing took. */
  get unused(): string[] {
    return this.given.filter((file) => !this.used.has(file)).map(({ name }) => name);
  }

  private tableOf(file: InputFile): FoundTable {
    const table = this.read.get(file) ?? {
      ...within(file.name, () => readRuleTable(file.bytes)),
      file: file.name,
      isBeside: !this.given.includes(file),
    };
    this.read.set(file, table);
    return table;
  }

  /** By the drawing's own name first: many styles call their tables alike. */
  private givenFor(drawing: string, name: string, isOwn: boolean): InputFile | undefined {
    const hasStem = (stem: string) => (file: InputFile) => fold(stemOf(file.name)) === fold(stem);
    const byName = (file: InputFile): boolean => hasStem(name)(file) || fold(this.tableOf(file).name) === fold(name);
    for (const fits of [...(isOwn ? [hasStem(stemOf(drawing))] : []), ...(name ? [byName] : [])]) {
      const all = this.given.filter(fits);
      const near = all.filter((file) => dirname(file.name) === dirname(drawing));
      const [file, other] = near.length > 0 ? near : all;
      if (other)
        throw new InputError(`its grade rules could be ${quoted(file.name)} or ${quoted(other.name)}: give one`);
      if (file) return file;
    }
    return undefined;
  }

  private besideFor(drawing: string, stems: string[], { sizes, onWarning }: DrawingOptions): InputFile | undefined {
    for (const stem of stems.filter((each) => /^[^\\/\0]+$/.test(each))) {
      const file = this.beside?.(join(dirname(drawing), `${stem.replace(/\.rul$/i, '')}${RULES_EXTENSION}`));
      try {
        if (file && this.tableOf(file)) return file;
      } catch (error) {
        // The drawn sizes do not need it.
        if (sizes || !(error instanceof InputError)) throw error;
        onWarning?.(`${error.message}, so it is left out`);
      }
    }
    return undefined;
  }

  /** The first name that it is asked for is that of the drawing's own table. Others are those of single pieces. */
  finderFor(drawing: string, options: DrawingOptions): TableFinder {
    const found = new Map<string, InputFile | undefined>();
    const search = (name: string, isOwn: boolean): InputFile | undefined => {
      const named = this.givenFor(drawing, name, isOwn);
      if (named || !isOwn || !this.isLoneDrawing || this.given.length !== 1)
        return named ?? this.besideFor(drawing, isOwn ? [stemOf(drawing), name] : [name], options);
      const [only] = this.given;
      if (name)
        options.onWarning?.(`it names the grade rules ${quoted(name)}, and ${printable(only.name)} is taken for them`);
      return only;
    };
    return (name = '') => {
      if (!found.has(fold(name))) found.set(fold(name), search(name, found.size === 0));
      const file = found.get(fold(name));
      if (file) this.used.add(file);
      return file && this.tableOf(file);
    };
  }
}
