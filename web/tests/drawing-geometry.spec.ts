import { expect, test } from "@playwright/test";
import { type Box, type Link, routes } from "../src/drawing/geometry.ts";

const state = (x: number, y: number): Box => ({ x, y, width: 46, height: 46 });
const link = (from: Box, to: Box): Link => ({ from, to, label: "a, Z → AZ", hasReturn: false });

test("an arrow bends only round a state that is in its way", () => {
  const [p, q, r] = [state(0, 0), state(170, 0), state(340, 0)];
  const [direct, past] = routes([link(p, q), link(p, r)], [p, q, r], []);
  expect(direct?.bend).toBe(0);
  expect(Math.abs(past?.bend ?? 0) / 2).toBeGreaterThan(q.height / 2);
});

test("a loop stands on top of its state, unless an arrow leaves there", () => {
  const [p, above] = [state(0, 0), state(0, -150)];
  expect(routes([link(p, p)], [p], [])[0]?.direction).toBe(0);
  expect(routes([link(p, p), link(p, above)], [p, above], [])[0]?.direction).toBe(180);
});

test("the labels of two close arrows go to their outer sides", () => {
  const [p, q, r, s] = [state(0, 0), state(200, 0), state(0, 30), state(200, 30)];
  const [upper, lower] = routes([link(p, q), link(r, s)], [], []);
  expect([Math.sign(upper?.shiftY ?? 0), Math.sign(lower?.shiftY ?? 0)]).toEqual([-1, 1]);
});
