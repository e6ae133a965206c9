// Where arrows and their labels go, so that they keep clear of the states and of each other.
import type { Point } from "./picture";

export const RADIUS = 23;
const CHARACTER = 8.4;
const LINE = 17;
const MOST_COMPARED = 50; // with more arrows than this, each label just takes its usual place

// For a label: how far along its arrow, and how much further out than usual.
const SPOTS = [
  [0.5, 0],
  [0.38, 0],
  [0.62, 0],
  [0.27, 0],
  [0.73, 0],
  [0.5, 16],
] as const;
const UP = -Math.PI / 2;
const LOOP_SIDES = [0, 4, 1, 7, 3, 5, 2, 6].map((eighths) => UP + (eighths * Math.PI) / 4);

/** A rectangle by its centre. */
export interface Box extends Point {
  width: number;
  height: number;
}

export interface Link {
  from: Box;
  to: Box;
  label: string;
  /** Whether another arrow goes the other way. */
  hasReturn: boolean;
}

export interface Route {
  /** The distance of a parabola's control point, to the right of the way. */
  bend?: number;
  /** Of a loop: in degrees from the top, and how far it reaches. */
  direction?: number;
  size?: number;
  /** Of the label, from the middle of the arrow. */
  shiftX: number;
  shiftY: number;
}

/** One way to draw a link, with the room that it takes. */
interface Choice {
  route: Route;
  label: Box;
  stroke: Box[];
}

export function stateWidth(label: string): number {
  return Math.max(2 * RADIUS, label.length * CHARACTER + 22);
}

function moved(point: Point, direction: Point, distance: number): Point {
  return { x: point.x + direction.x * distance, y: point.y + direction.y * distance };
}

function overlap(a: Box, b: Box): number {
  const across = Math.min(a.width, b.width, (a.width + b.width) / 2 - Math.abs(a.x - b.x));
  const down = Math.min(a.height, b.height, (a.height + b.height) / 2 - Math.abs(a.y - b.y));
  return across > 0 && down > 0 ? across * down : 0;
}

/** A label just beside a point, in some direction. */
function beside(point: Point, direction: Point, text: string, middle: Point) {
  const lines = text.split("\n");
  const [width, height] = [Math.max(...lines.map((line) => line.length)) * CHARACTER, lines.length * LINE];
  const centre = moved(
    point,
    direction,
    (Math.abs(direction.x) * width + Math.abs(direction.y) * height) / 2 + 6,
  );
  const shift = { shiftX: Math.round(centre.x - middle.x), shiftY: Math.round(centre.y - middle.y) };
  return { label: { ...centre, width: width + 4, height }, shift };
}

/** It is straight unless a state is in the way. */
function curves({ from, to, label: text, hasReturn }: Link, states: Box[]): Choice[] {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const along = { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
  const right = { x: -along.y, y: along.x };
  const isClear = (bend: number) =>
    states.every(({ x, y }) => {
      const t = ((x - from.x) * along.x + (y - from.y) * along.y) / length;
      const offset = (x - from.x) * right.x + (y - from.y) * right.y;
      return t < 0.05 || t > 0.95 || Math.abs(offset - 2 * t * (1 - t) * bend) > RADIUS + 12;
    });
  const down = right.y < 0 ? -1 : 1;
  const bends = hasReturn ? [-40, -110, -180] : [0, 110, -110, 180, -180].map((bend) => bend * down);
  const clear = bends.filter(isClear);
  const usable = clear[0] === bends[0] || clear.length === 0 ? bends.slice(0, 1) : clear;
  return usable.flatMap((bend) => {
    const at = (t: number) => moved(moved(from, along, t * length), right, 2 * t * (1 - t) * bend);
    const stroke = Array.from({ length: 15 }, (_, n) => ({ ...at((n + 1) / 16), width: 18, height: 18 }));
    // Between two arrows that go opposite ways, a label could belong to either.
    const sides = hasReturn ? [-1] : bend ? [Math.sign(bend), -Math.sign(bend)] : [-down, down];
    return SPOTS.flatMap(([t, gap]) =>
      sides.map((side) => {
        const outwards = { x: side * right.x, y: side * right.y };
        const { label, shift } = beside(moved(at(t), outwards, gap), outwards, text, at(0.5));
        return { route: { bend, ...shift }, label, stroke };
      }),
    );
  });
}

function loops({ from, label: text }: Link): Choice[] {
  return LOOP_SIDES.map((side) => {
    const outwards = { x: Math.cos(side), y: Math.sin(side) };
    const size = Math.round(RADIUS + 24 + (from.width / 2 - RADIUS) * Math.max(0.3, Math.abs(outwards.x)));
    const tip = moved(from, outwards, 1.24 * size);
    const { label, shift } = beside(tip, outwards, text, tip);
    const route = { direction: Math.round(((side - UP) * 180) / Math.PI), size, ...shift };
    return { route, label, stroke: [{ ...moved(tip, outwards, -14), width: 36, height: 36 }] };
  });
}

/** A route for each link: the first of its choices that covers least of what is there. `marks` are kept clear too. */
export function routes(links: Link[], states: Box[], marks: Box[]): Route[] {
  const all = links.map((link) => (link.from === link.to ? loops(link) : curves(link, states)));
  const chosen = all.map((choices) => choices[0] as Choice);
  const covered = (boxes: Box[], others: Box[]) =>
    boxes.reduce((sum, box) => others.reduce((more, other) => more + overlap(box, other), sum), 0);
  // In the second round each link knows where the later ones have gone.
  for (let round = 0; round < (links.length > MOST_COMPARED ? 0 : 2); round++) {
    all.forEach((choices, at) => {
      const rest = chosen.filter((_, n) => n !== at);
      const others = [...marks, ...rest.flatMap(({ label, stroke }) => [label, ...stroke])];
      const strokes = new Set(choices.map(({ stroke }) => stroke));
      const crossed = new Map([...strokes].map((stroke) => [stroke, covered(stroke, others)]));
      const costs = choices.map(
        ({ label, stroke }, rank) =>
          covered([label], others) + 2 * covered([label], states) + (crossed.get(stroke) ?? 0) + 8 * rank,
      );
      chosen[at] = choices[costs.indexOf(Math.min(...costs))] as Choice;
    });
  }
  return chosen.map(({ route }) => route);
}
