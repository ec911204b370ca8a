// The sizes of the garment in a drawing, for a list that may order some of them.
import { InputError } from '../../../job/errors.js';
import { DxfDocument } from '../dxf/document.js';
import { optionsOfFile } from '../file-options.js';
import { extensionOf } from '../read-drawing.js';
import type { InputFile } from '../sketch.js';
import { readSvg } from '../svg/read-svg.js';
import { styleOfBlocks } from './blocks.js';
import type { RuleTables } from './find-table.js';
import type { GarmentOptions } from './piece.js';
import { Remarks } from './remarks.js';
import { sizesOfLayers } from './size-layers.js';
import { Sizes } from './sizes.js';

function sizesOf(file: InputFile, given: GarmentOptions, tables: RuleTables): string[] | undefined {
  const options = { ...optionsOfFile(file.name, given), onWarning: undefined, onDoubt: undefined, skipBroken: true };
  let sizes: string[] | undefined;
  try {
    const document = extensionOf(file.name) === '.dxf' ? new DxfDocument(file.bytes) : undefined;
    const style = document && styleOfBlocks(document, options, new Remarks());
    if (style) {
      sizes = [];
      return new Sizes(style, tables.finderFor(file.name, options), new Remarks()).all;
    }
    document?.checkSize([document.model]);
    const sketch = document?.sketch(document.model.entities, 1) ?? readSvg(file.bytes, options);
    const layers = sizesOfLayers(sketch, { ...options, sizes: [] });
    return layers.size > 0 ? [...layers.values()] : undefined;
  } catch (error) {
    // Its faults are told when it is read for its parts.
    if (error instanceof InputError) return sizes;
    throw error;
  }
}

/** Undefined for a file that holds no garment. It warns of nothing. */
export function sizeReader(
  options: GarmentOptions & { ruleTables: RuleTables },
): (file: InputFile) => string[] | undefined {
  const known = new Map<InputFile, string[] | undefined>();
  return (file) => {
    if (!known.has(file) && /\.(dxf|svg)$/i.test(file.name))
      known.set(file, sizesOf(file, options, options.ruleTables));
    return known.get(file);
  };
}
