// Progress on standard error: one live line on a terminal, a plain line now and then in a pipe.
import type { Progress } from '../src/evolution/coordinator.js';
import { counted, measure, percent } from '../src/formats/outputs/figures.js';

const TERMINAL_SECONDS = 0.1;
const PIPE_SECONDS = 2;
const ERASE_LINE = '\r\x1b[K';

export class ProgressLine {
  private readonly live = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private shownAt = -Infinity;

  constructor(private readonly onSheets: boolean) {}

  show({ seconds, generation, density, length, sheets, islands }: Progress): void {
    if (sheets === 0 || seconds - this.shownAt < (this.live ? TERMINAL_SECONDS : PIPE_SECONDS)) return;
    this.shownAt = seconds;
    const stock = this.onSheets ? counted(sheets, 'sheet') : `length ${measure(length)}`;
    const each = islands
      .slice(0, 4)
      .map((island) => `${island.name} ${island.density > 0 ? percent(island.density) : '-'}`);
    const line = `${seconds.toFixed(1).padStart(6)} s  generation ${generation}  density ${percent(density)}  ${stock}  (${each.join(', ')})`;
    process.stderr.write(this.live ? ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1) : `${line}\n`);
  }

  end(): void {
    if (this.live) process.stderr.write(ERASE_LINE);
  }
}
