// What passes between two islands after each generation, and what the receiver makes of it.
//
// A leads: it shares out the stock, and where the two have come to different stages on sheets, B goes on from A's.
// An island that its partner has gone on without takes the partner's state, whichever of the two it is.
import type { Role } from '../genetic/founders.js';
import { isBetter, type Layout } from '../problem/layout.js';
import { withBest, withMade } from './best.js';
import { afterExchanges } from './exchanges.js';
import type { MaterialProblem } from './material.js';
import { scoreOf } from './nesting.js';
import { withPatterns } from './pattern-pool.js';
import { periodIn } from './periodic-layout.js';
import { spliced } from './splice.js';
import type { MaterialState, Migrant, Source, SubproblemState, Subproblems } from './state.js';
import { changed, isPeriodic, laidTogether, ownBest, pooled } from './subproblems.js';
import { patternsOf } from './whole-layout.js';

const stageKey = ({ stage, quota }: MaterialState): string =>
  `${stage?.name} ${stage?.name === 'subproblems' ? stage.key : ''} ${quota}`;

/** In groups both islands draw from the same sheets, so B needs A's last generation before its own next. */
export const needsLatest = ({ stage }: MaterialState): boolean => stage?.name === 'groups';

/** Without the lanes and populations, which are most of its size. */
function bestsOf(stage: MaterialState['stage']): MaterialState['stage'] {
  if (stage?.name !== 'subproblems') return stage;
  const own = { lanes: [], population: undefined, partner: undefined, pool: undefined };
  return { ...stage, subproblems: stage.subproblems.map((each) => ({ ...each, ...own })), worked: [] };
}

export function migrantOf({ problem }: MaterialProblem, state: MaterialState, role: Role, isAlone = false): Migrant {
  const { score, quota, stage, partnerStage } = state;
  const key = stageKey(state);
  if (isAlone) return { score, stage: key, handover: { quota, stage: bestsOf(stage) } };
  // On a strip each island comes to the windows in its own time.
  const mustAgree = !problem.job.strip || [key, partnerStage].every((each) => each?.startsWith('subproblems'));
  const differs = partnerStage !== undefined && partnerStage !== key && mustAgree;
  const migrant = {
    score,
    stage: key,
    ...(role === 'main' && (differs || needsLatest(state)) && { handover: { quota, stage } }),
  };
  if (stage?.name === 'patterns') return { ...migrant, patterns: stage.fresh };
  if (stage?.name === 'groups' && role === 'secondary') return { ...migrant, exchanges: stage.exchanges };
  if (stage?.name !== 'subproblems') return migrant;
  const subproblems = stage.worked.map((index) => {
    const each = stage.subproblems[index];
    return {
      index,
      subproblem: each.subproblem,
      layout: ownBest(each),
      built: each.built,
      genes: each.population?.[0].genes,
      sheets: role === 'secondary' ? each.pool : undefined,
    };
  });
  return { ...migrant, subproblems };
}

/** Each takes the better of the two islands' layouts. */
function withSubproblems(
  material: MaterialProblem,
  stage: Subproblems,
  sent: Migrant['subproblems'] = [],
): Subproblems {
  const { problem } = material;
  const changes = sent.map(
    ({ index, subproblem, layout, built, genes, sheets }): [number, Partial<SubproblemState>] => {
      const own = stage.subproblems[index];
      if (!isPeriodic(own) && !isPeriodic({ subproblem })) {
        const best = isBetter(layout.score, own.best.score) ? layout : own.best;
        return [
          index,
          {
            best,
            built: built || own.built,
            partner: { layout, genes },
            pool: pooled(material, own, own.pool, sheets),
          },
        ];
      }
      // Their bands differ, so only the distances from copy to copy can be compared.
      const isShorter = periodIn(problem, subproblem, layout).pitch < periodIn(problem, own.subproblem, own.best).pitch;
      const lanes = own.lanes.map((lane) => ({ ...lane, layout }));
      return [index, isShorter ? { subproblem, best: layout, built: true, lanes, partner: undefined } : {}];
    },
  );
  return changed(stage, new Map(changes));
}

/** Goes on from the partner's state, and keeps what the partner has yet to hear of. */
function handedOver(
  material: MaterialProblem,
  own: MaterialState,
  { quota, stage }: NonNullable<Migrant['handover']>,
  layout: Layout,
): MaterialState {
  const best = patternsOf(material, layout);
  const taken: MaterialState = { ...own, quota, stage, best, score: scoreOf(material, best), by: 'migration' };
  const state = withBest(material, taken, own.best, own.by);
  if (state.stage?.name !== 'groups' || own.stage?.name !== 'groups') return state;
  const current = afterExchanges(material, state.quota, state.stage.current, own.stage.exchanges);
  return { ...state, stage: { ...state.stage, current } };
}

/** The child of this island's layout and the other's, with the better parts of each. */
function crossed(
  material: MaterialProblem,
  state: MaterialState,
  migrant: Migrant,
  layout: Layout,
  by: Source,
): MaterialState {
  const { stage, quota, best } = state;
  if (stage?.name === 'windows' && migrant.stage.startsWith('windows')) {
    const items = spliced(material, best[0], patternsOf(material, layout)[0]);
    return items ? withBest(material, state, [{ ...best[0], items }], by) : state;
  }
  if (stage?.name === 'subproblems' && migrant.stage.startsWith('windows')) {
    // The partner will send no more of them, so none must be waited for.
    return { ...state, stage: { ...stage, subproblems: stage.subproblems.map((each) => ({ ...each, built: true })) } };
  }
  if (migrant.stage !== stageKey(state)) return state;
  if (stage?.name === 'patterns')
    return withMade(material, state, withPatterns({ material, quota }, stage, migrant.patterns ?? [], by));
  if (stage?.name === 'groups' && migrant.exchanges?.length) {
    const current = afterExchanges(material, quota, stage.current, migrant.exchanges);
    return withBest(material, { ...state, stage: { ...stage, current } }, current, by);
  }
  if (stage?.name !== 'subproblems') return state;
  const next = withSubproblems(material, stage, migrant.subproblems);
  if (next.subproblems.every((each, i) => each.best === stage.subproblems[i].best)) return { ...state, stage: next };
  return withBest(
    material,
    { ...state, stage: next },
    laidTogether(material, next),
    next.subproblems.length > 1 ? by : 'migration',
  );
}

/** `layout` is the sender's best of the whole job. */
export function withMigrant(
  material: MaterialProblem,
  before: MaterialState,
  migrant: Migrant,
  { layout, isAlone }: { layout: Layout; isAlone?: boolean },
  role: Role,
): MaterialState {
  const own = { ...before, partnerStage: migrant.stage };
  if (migrant.handover && (isAlone || migrant.stage !== stageKey(own) || needsLatest(own)))
    return handedOver(material, own, migrant.handover, layout);
  const state = crossed(material, own, migrant, layout, role === 'main' ? 'crossover' : 'migration');
  if (!isBetter(migrant.score, state.score)) return state;
  const taken = withBest(material, state, patternsOf(material, layout), 'migration');
  return taken !== state && taken.stage?.name === 'groups'
    ? { ...taken, stage: { ...taken.stage, current: taken.best } }
    : taken;
}
