// The flags that steer a search.
import { type Command, Option } from 'commander';
import { ALGORITHMS, DEFAULTS, type SearchOptions, searchOptionsSchema } from '../src/evolution/settings.js';
import { parseNumber } from './job-flags.js';

export function withSearchFlags(command: Command): Command {
  return command
    .optionsGroup('When to stop (the first that is reached):')
    .option(
      '--time <seconds>',
      `wall time of the whole command (default: ${DEFAULTS.seconds}, unless work is counted)`,
      parseNumber,
    )
    .option('--generations <N>', 'generations; with --seed, it fixes the layout', parseNumber)
    .option('--layouts <N>', 'sequences placed, for pcga and ga', parseNumber)
    .option('--stall <N>', 'generations without a better layout', parseNumber)
    .option('--target-density <D>', 'a density from 0 to 1', parseNumber)
    .optionsGroup('Search:')
    .addOption(
      new Option(
        '--algorithm <name>',
        'pcga: the two-island genetic algorithm; ga: one population; auto (default): pcga, then refinement',
      ).choices(ALGORITHMS),
    )
    .option('--seed <N>', `of the random draws (default: ${DEFAULTS.seed})`, parseNumber)
    .option(
      '--population <N>',
      `individuals on each island (default: up to ${DEFAULTS.population}, by the job's size)`,
      parseNumber,
    )
    .option('--crossover-rate <P>', `chance that a pair is crossed (default: ${DEFAULTS.crossoverRate})`, parseNumber)
    .option('--mutation-rate <P>', `chance that a child is mutated (default: ${DEFAULTS.mutationRate})`, parseNumber)
    .option('--islands <N>', 'pairs of islands (default: 1)', parseNumber)
    .option(
      '--lanes <N>',
      'tasks that each island runs side by side (default: enough to keep all threads busy; 2 where work is counted)',
      parseNumber,
    );
}

export function searchOptionsOf(flags: SearchOptions): SearchOptions {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => Object.hasOwn(searchOptionsSchema.shape, name)));
}
