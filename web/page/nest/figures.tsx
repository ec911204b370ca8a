// The figures of the open job.
import { useContext } from 'preact/hooks';
import { counted, percent } from '../../../src/formats/outputs/figures.js';
import type { OpenJob } from '../jobs/use-jobs.js';
import { RulerContext } from '../lengths.js';

function clock(seconds: number): string {
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}

export function Figures({ status, job, result, patterns }: OpenJob & { patterns: number }) {
  const ruler = useContext(RulerContext);
  const total = (of: (sheet: NonNullable<typeof result>['sheets'][number]) => number): number =>
    result?.sheets.reduce((sum, sheet) => sum + of(sheet), 0) ?? 0;
  const costs = new Map(job.sheets?.map(({ id, cost }) => [id, cost ?? 0]));
  const priced = job.sheets?.[0].cost !== undefined;
  const figures = [
    ['Yield', result && percent(result.density)],
    job.strip
      ? ['Length', result && ruler.figure(total(({ length }) => length)), ruler.unit]
      : ['Sheets', result?.sheets.length, result && `in ${counted(patterns, 'pattern')}`],
    ...(priced ? [['Cost', result && total(({ stock }) => costs.get(stock) ?? 0).toFixed(2)]] : []),
    ['Placed', result && total(({ placements }) => placements.length), `of ${status.pieces}`],
    ['Elapsed', clock(status.seconds), status.endsAt && `of ${clock(status.endsAt)}`],
  ];
  return (
    <dl class="figures">
      {figures.map(([name, value, rest]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>
            {value ?? '–'} <small>{rest}</small>
          </dd>
        </div>
      ))}
    </dl>
  );
}
