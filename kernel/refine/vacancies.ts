// The spots that pieces have lately left. A piece that was pushed out of its place tries those, which makes swaps.
import { below, random } from './random';
import { copy, Kind, NO_KIND, Stance, takeAnyShape } from './stance';
import { LEAP, VACANCIES, VACANCY_SPREAD } from './tuning';

const spots = new StaticArray<Stance>(VACANCIES);
/** How many have been noted. The oldest are overwritten. */
export let vacancyCount = 0;

export function createVacancies(): void {
  for (let i = 0; i < spots.length; i++) spots[i] = new Stance(NO_KIND);
}

export function forgetVacancies(): void {
  vacancyCount = 0;
}

export function noteMove(from: Stance, to: Stance): void {
  if (Math.abs(to.x - from.x) + Math.abs(to.y - from.y) < LEAP * from.smallerSide) return;
  copy(spots[vacancyCount++ % VACANCIES], from);
}

export function takeAnyVacancy(stance: Stance, kind: Kind): void {
  const spot = spots[below(min(vacancyCount, VACANCIES))];
  takeAnyShape(stance, kind);
  stance.sheet = spot.sheet;
  stance.x = spot.x + VACANCY_SPREAD * (random() - 0.5) * (spot.maxX - spot.minX);
  stance.y = spot.y + VACANCY_SPREAD * (random() - 0.5) * (spot.maxY - spot.minY);
}
