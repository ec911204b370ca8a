// One part or one file, large, with its cuts, its marks and its doubts where they lie.

import { useMemo } from 'preact/hooks';
import type { Doubt, Overview } from '../../../src/formats/drawings/choices.js';
import {
  boundsOf,
  cornersOf,
  grownBox,
  heightOf,
  lengthOf,
  type Point,
  ringContains,
} from '../../../src/geometry/ring.js';
import type { Job, Part } from '../../../src/job/job.js';
import { openPath, partsScene, type Scene } from '../canvas/scene.js';
import { SceneView } from '../canvas/scene-view.js';
import { shapeOrigins, withoutShape } from '../draft/shapes.js';
import type { OpenDraft } from '../draft/use-draft.js';
import { withoutFlags } from '../draft/use-reading.js';
import { Fault, Warnings } from '../field.js';
import type { Attention, Subject } from './attention.js';
import { ListedFacts } from './banding-controls.js';
import { DrawingChoices } from './drawing-choices.js';
import { matchPointPicker, PieceChoices } from './fabric-controls.js';
import { PartDetails } from './part-inputs.js';

/** A file's overview, if there is one, and beside it the parts. A doubt lies on its part, or else on the overview. */
function sceneOf(
  parts: [index: number, Part][],
  files: Job['artworkFiles'],
  doubts: Doubt[],
  attention: Attention,
  overview: Overview['lines'] = [],
): Scene | undefined {
  if (parts.length + overview.length === 0) return undefined;
  const scene = partsScene(
    parts,
    files,
    overview.length > 0 ? boundsOf(overview.flatMap(({ points }) => points)) : undefined,
  );
  const placed = doubts.flatMap((doubt, i) => {
    const piece = scene.pieces.find(({ shape }) => attention.liesOn(doubt, shape.name));
    if (doubt.part === undefined ? overview.length === 0 : !piece) return [];
    const { x = 0, y = 0 } = piece?.pose ?? {};
    // Of a doubt that recurs, the lines on other parts come along too.
    const near = piece && grownBox(piece.shape.box, lengthOf(piece.shape.box) / 10);
    const isNear = ([[px, py]]: Point[]): boolean => !near || ringContains(cornersOf(near), [px, py]);
    const moved = (point: Point): Point => [point[0] + x, point[1] + y];
    return [
      {
        number: i + 1,
        at: doubt.at && moved(doubt.at),
        lines: (doubt.lines ?? []).filter(isNear).map((line) => line.map(moved)),
      },
    ];
  });
  const spots = placed.flatMap(({ at, number }) => (at ? [{ at, number }] : []));
  const doubted = placed.flatMap(({ lines }) => lines);
  const drawn = (wanted: string): Point[][] =>
    overview.filter(({ role }) => role === wanted).map(({ points }) => points);
  const [cut, mark, ignore] = ['cut', 'mark', 'ignore'].map((role) => openPath(drawn(role)));
  const box = boundsOf([...cornersOf(scene.box), ...doubted.flat(), ...spots.map(({ at }) => at)]);
  return {
    ...scene,
    key: JSON.stringify(box),
    box,
    spots,
    lines: { cut, mark, ignore, broken: openPath([...drawn('broken'), ...doubted]) },
  };
}

interface InspectorProps {
  open: OpenDraft;
  attention: Attention;
  subject: Subject;
  onShow(subject: Subject): void;
}

export function Inspector({ open, attention, subject, onShow }: InspectorProps) {
  const { given, ruler, draft, read } = open;
  const id = 'part' in subject ? subject.part : undefined;
  const file = 'part' in subject ? attention.fileOf(subject.part) : subject.file;
  const { doubts, scene } = useMemo(() => {
    const found = id ? attention.ofPart(id) : attention.ofFile(file);
    const overview = id ? undefined : open.read.overviews.find((each) => each.file === file)?.lines;
    const isShown = (other: string): boolean =>
      id
        ? other === id
        : attention.fileOf(other) === file && (!overview || found.some((doubt) => attention.liesOn(doubt, other)));
    const parts = [...(given?.parts.entries() ?? [])].filter(([, part]) => isShown(part.id));
    return { doubts: found, scene: sceneOf(parts, given?.artworkFiles, found, attention, overview) };
  }, [given, attention, id, file]);
  const shape = shapeOrigins(read.job, draft.shapes).find((origin) => origin.id === id)?.name;
  const part = given?.parts.find((each) => each.id === id);
  const box = part && boundsOf(part.outline);
  const pickMatchPoint = part && matchPointPicker(open, part);
  const cause = file && attention.causeOf(file);
  return (
    <section class="card inspector" aria-label="Inspector">
      <div class="heading">
        <h2 class="name">{id ?? file}</h2>
        {id && file && (
          <button type="button" class="link name" title="Show the whole file" onClick={() => onShow({ file })}>
            {file}
          </button>
        )}
        {shape && (
          <button type="button" onClick={() => open.change((held) => withoutShape(held, shape))}>
            Remove
          </button>
        )}
      </div>
      {scene ? (
        <SceneView scene={scene} label={`Drawing of ${id ?? file}`} onPick={pickMatchPoint}>
          {box && `${ruler.size(lengthOf(box), heightOf(box))} · `}
          <span class="key cut">cut</span> <span class="key mark">mark</span>{' '}
          {doubts.length > 0 && <span class="key doubted">in doubt</span>}
        </SceneView>
      ) : (
        <p class="scene empty quiet">There is nothing to draw.</p>
      )}
      <div class="choices">
        <Fault text={cause && withoutFlags(cause)} />
        {part && <ListedFacts {...{ part, ruler }} />}
        {part && <PartDetails {...{ open, part }} />}
        {part && <PieceChoices {...{ open, part }} />}
        <Warnings texts={id ? attention.warningsOfPart(id) : []} />
        {file && <DrawingChoices {...{ open, file, doubts }} />}
      </div>
    </section>
  );
}
