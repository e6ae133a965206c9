// Where arrows and their labels go, so that they keep clear of the states and of each other.
import type { Point } from "./picture";

export const RADIUS = 23;
const CHARACTER = 8.4;
const LINE = 17;

const UP = -Math.PI / 2;
const LOOP_SIDES = [0, 4, 2, 6, 1, 7, 3, 5].map((eighths) => UP + (eighths * Math.PI) / 4);

export function stateWidth(label: string): number {
  return Math.max(2 * RADIUS, label.length * CHARACTER + 22);
}

/** How far a label is shifted, to stand just beside its arrow in a direction. */
function beside(label: string, { x, y }: Point): Point {
  const lines = label.split("\n");
  const width = Math.max(...lines.map((line) => line.length)) * CHARACTER;
  const reach = (Math.abs(x) * width + Math.abs(y) * lines.length * LINE) / 2 + 5;
  return { x: Math.round(x * reach), y: Math.round(y * reach) };
}

/** `bend` is the distance of a parabola's control point, to the right of the way from `from` to `to`. */
export function curve(from: Point, to: Point, label: string, hasReturn: boolean, states: Point[]) {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1;
  const along = { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
  const right = { x: -along.y, y: along.x };

  const isClear = (bend: number) =>
    states.every(({ x, y }) => {
      const t = ((x - from.x) * along.x + (y - from.y) * along.y) / length;
      const offset = (x - from.x) * right.x + (y - from.y) * right.y;
      return t < 0.05 || t > 0.95 || Math.abs(offset - 2 * t * (1 - t) * bend) > RADIUS + 12;
    });

  const bends = hasReturn ? [-40, -110, -180] : [0, 110, -110, 180, -180].map((bend) => bend * (along.x < 0 ? -1 : 1));
  const bend = bends.find(isClear) ?? bends[0] ?? 0;
  // The label of a straight arrow stands above it.
  const side = Math.sign(bend) || (right.y > 0 ? -1 : 1);
  return { bend, shift: beside(label, { x: side * right.x, y: side * right.y }) };
}

/** A loop goes on top of its state, unless other arrows leave there. `direction` is in degrees from the top. */
export function loop(state: Point, width: number, label: string, neighbours: Point[]) {
  const taken = neighbours.map(({ x, y }) => Math.atan2(y - state.y, x - state.x));
  const room = (side: number) => Math.min(1.1, ...taken.map((angle) => Math.acos(Math.cos(angle - side))));
  const side = LOOP_SIDES.reduce((best, next) => (room(next) > room(best) + 0.01 ? next : best));
  const outwards = { x: Math.cos(side), y: Math.sin(side) };
  return {
    direction: Math.round(((side - UP) * 180) / Math.PI),
    size: Math.round(RADIUS + 24 + (width / 2 - RADIUS) * Math.max(0.3, Math.abs(outwards.x))),
    shift: beside(label, outwards),
  };
}
