// The canvas, with its zoom buttons and the name of the piece under the pointer.
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { measure } from '../../src/formats/outputs/figures.js';
import type { Scene } from './scene.js';
import { type Hover, Viewport } from './viewport.js';

function Tip({ piece: { shape, pose }, at: [left, top] }: Hover) {
  return (
    <div class="tip" role="tooltip" style={{ left, top }}>
      <strong>{shape.name}</strong> {measure(pose.rotation)}°{pose.mirrored && ', mirrored'}
    </div>
  );
}

export function SceneView({ scene, label }: { scene: Scene; label: string }) {
  const element = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const viewport = useRef<Viewport>();
  const [hover, setHover] = useState<Hover>();
  const [names, setNames] = useState(true);
  useLayoutEffect(() => {
    if (element.current && canvas.current) viewport.current = new Viewport(element.current, canvas.current, setHover);
    return () => viewport.current?.close();
  }, []);
  useLayoutEffect(() => viewport.current?.show(scene, names), [scene, names]);
  return (
    <div class="scene">
      <div
        ref={element}
        class="viewport"
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the keys that pan and zoom
        tabIndex={0}
        aria-label={`${label}. Arrows pan, plus and minus zoom, 0 fits.`}
      >
        <canvas ref={canvas} />
      </div>
      {hover && <Tip {...hover} />}
      <div class="tools">
        <button type="button" aria-pressed={names} onClick={() => setNames(!names)}>
          Names
        </button>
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
