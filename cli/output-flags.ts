// The flags that say how a result is written, shared by every command that writes one.
import { type Command, InvalidArgumentError } from 'commander';
import type { RenderOptions } from '../src/formats/outputs/outputs.js';
import { LIMITS } from '../src/job/limits.js';

export interface OutputFlags extends Omit<RenderOptions, 'onWarning'> {
  out?: string[];
}

function parseSize(text: string): RenderOptions['minOffcut'] {
  const [length, width = length, ...rest] = text.split(/[x×]/i).map(Number);
  if (rest.length > 0 || ![length, width].every((side) => side > 0 && side <= LIMITS.magnitude)) {
    throw new InvalidArgumentError('It must be LxW or the side of a square, such as 600x200 or 300.');
  }
  return { length, width };
}

export function withOutputFlags(command: Command): Command {
  return command
    .option('--common-cut', "take the spacing as the kerf, write the tool's path, and cut shared edges once")
    .option('--per-pattern', 'write one file for all sheets that are cut alike, with their count in its name')
    .option(
      '--min-offcut <LxW>',
      "the smallest offcut to keep (default: a square, a fifth of the sheet's shorter side)",
      parseSize,
    );
}
