// The canvas, with its zoom buttons and the name of the piece under the pointer.
import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { measure } from '../../../src/formats/outputs/figures.js';
import type { Highlights } from './paint.js';
import type { Scene } from './scene.js';
import { type Hand, type Hover, Viewport } from './viewport.js';

function Tip({ piece: { shape, pose }, at: [left, top] }: Hover) {
  return (
    <div class="tip" role="tooltip" style={{ left, top }}>
      <strong>{shape.name}</strong> {measure(pose.rotation)}°{pose.mirrored && ', mirrored'}
      {pose.pinned && ', pinned'}
    </div>
  );
}

interface SceneViewProps {
  scene: Scene;
  label: string;
  hand?: Hand;
  highlights?: Highlights;
  onPick?: Viewport['onPick'];
  /** The caption. */
  children?: ComponentChildren;
}

export function SceneView({ scene, label, hand, highlights, onPick, children }: SceneViewProps) {
  const element = useRef<HTMLDivElement>(null);
  const viewport = useRef<Viewport>();
  const [hover, setHover] = useState<Hover>();
  const [names, setNames] = useState(true);
  useLayoutEffect(() => {
    const [canvas, overlay] = element.current?.querySelectorAll('canvas') ?? [];
    if (element.current) viewport.current = new Viewport(element.current, canvas, overlay, setHover);
    return () => viewport.current?.close();
  }, []);
  useLayoutEffect(() => {
    if (viewport.current) Object.assign(viewport.current, { hand, onPick });
  });
  const onStock = scene.stock !== undefined;
  useLayoutEffect(() => viewport.current?.show(scene, names && onStock, highlights), [scene, names, highlights]);
  useLayoutEffect(() => highlights?.held && viewport.current?.reveal(highlights.held.labelAt), [highlights?.held]);
  useLayoutEffect(() => hand && element.current?.focus({ preventScroll: true }), [hand !== undefined]);
  return (
    <div class="scene">
      <div
        ref={element}
        class={hand ? 'viewport editing' : onPick ? 'viewport picking' : 'viewport'}
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the keys that pan and zoom
        tabIndex={0}
        aria-label={`${label}. Arrows pan, plus and minus zoom, 0 fits.`}
      >
        <canvas />
        <canvas />
      </div>
      {hover && <Tip {...hover} />}
      <div class="caption name quiet">{children}</div>
      <div class="tools">
        {onStock && (
          <button type="button" aria-pressed={names} onClick={() => setNames(!names)}>
            Names
          </button>
        )}
        <button type="button" aria-label="Zoom out" onClick={() => viewport.current?.zoom(-1)}>
          −
        </button>
        <button type="button" aria-label="Zoom in" onClick={() => viewport.current?.zoom(1)}>
          +
        </button>
        <button type="button" onClick={() => viewport.current?.fit()}>
          Fit
        </button>
      </div>
    </div>
  );
}
