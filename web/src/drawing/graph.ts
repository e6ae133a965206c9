// A picture of a machine on a Cytoscape canvas. Names and labels are painted, so they are never markup.
import cytoscape, {
  type Core,
  type EdgeSingular,
  type NodeSingular,
  type SingularElementArgument,
} from "cytoscape";
import { type Box, RADIUS, routes, stateWidth } from "./geometry";
import { type Arrow, idOf, type Picture } from "./picture";
import { stylesheet } from "./style";

const MOST_LINES = 12;
const MARGIN = 12;
const UNROUTED = { label: "", bend: 0, direction: 0, size: 40, shiftX: 0, shiftY: 0 };

function shortened(text: string, most: number): string {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

function update(element: SingularElementArgument, data: Record<string, unknown>): void {
  if (Object.entries(data).some(([key, value]) => element.data(key) !== value)) element.data(data);
}

export class Graph {
  readonly cy: Core;
  /** The name of the state that the keys are moving. */
  nudged: string | undefined;
  #picture: Picture = { keyword: "nfa", states: [], arrows: [] };

  /** It lets go of everything once its container has left the page. */
  constructor(container: HTMLElement, onResize: () => void) {
    this.cy = cytoscape({
      container,
      style: stylesheet(),
      layout: { name: "preset" },
      minZoom: 0.15,
      maxZoom: 2.5,
      boxSelectionEnabled: false,
      autounselectify: true,
    });
    this.cy.on("drag", () => this.route());
    const theme = matchMedia("(prefers-color-scheme: dark)");
    const restyle = () => this.cy.style(stylesheet());
    theme.addEventListener("change", restyle);
    const observer = new ResizeObserver(() => {
      if (!container.isConnected) {
        observer.disconnect();
        theme.removeEventListener("change", restyle);
        this.cy.destroy();
      } else if (container.clientWidth > 0) {
        this.cy.resize();
        onResize();
      }
    });
    observer.observe(container);
  }

  node(name: string): NodeSingular {
    return this.cy.getElementById(idOf({ name }));
  }

  /** By a pointer or by the keys. Its place is not written down yet, so no picture may put it back. */
  isMoving(name: string): boolean {
    return name === this.nudged || this.node(name).grabbed();
  }

  #edge(arrow: Arrow): EdgeSingular {
    return this.cy.getElementById(idOf(arrow));
  }

  /** In a stack of labels, the line that is `pointedAt` gets a mark. */
  #label({ labels }: Arrow, pointedAt?: number): string {
    if (this.#picture.keyword !== "pda") return shortened(labels.join(", "), 40);
    const isMarked = (at: number) => at === pointedAt && labels.length > 1;
    const lines = labels.map((label, at) =>
      isMarked(at) ? `▸${shortened(label, 40)}◂` : shortened(label, 40),
    );
    if (lines.length <= MOST_LINES) return lines.join("\n");
    const first = Math.max(0, (pointedAt ?? 0) - MOST_LINES + 2);
    return [...lines.slice(first, first + MOST_LINES - 1), `and ${lines.length - MOST_LINES + 1} more`].join(
      "\n",
    );
  }

  /** What is there already is kept, so that a drag can go on. */
  show(picture: Picture): void {
    const { cy } = this;
    this.#picture = picture;
    const states = picture.states.map((state) => {
      const label = shortened(state.label, 24);
      const data = { id: idOf(state), label, width: stateWidth(label), final: state.final };
      return { data, classes: "state", position: { x: state.x, y: state.y } };
    });
    const entries = picture.states
      .filter(({ start }) => start)
      .map((state) => ({ data: { id: `to ${idOf(state)}` }, classes: "entry", grabbable: false }));
    const arrows = picture.arrows.map((arrow) => {
      const ends = { source: idOf({ name: arrow.source }), target: idOf({ name: arrow.target }) };
      return { data: { id: idOf(arrow), ...ends, ...UNROUTED }, classes: "arrow" };
    });
    const wanted = [...states, ...entries, ...arrows];
    const ids = new Set(wanted.map(({ data }) => data.id));
    cy.batch(() => {
      cy.remove(cy.$(".state, .arrow, .entry").filter((element) => !ids.has(element.id())));
      cy.add(wanted.filter(({ data }) => !cy.hasElementWithId(data.id)));
      for (const { data } of states) update(cy.getElementById(data.id), data);
      for (const { name, x, y } of picture.states) {
        if (!this.isMoving(name)) this.node(name).position({ x, y });
      }
      for (const arrow of picture.arrows) update(this.#edge(arrow), { label: this.#label(arrow) });
      this.route();
    });
  }

  /** Fit the arrows to where the states are now. */
  route(): void {
    const { states, arrows } = this.#picture;
    const boxes = new Map<string, Box>();
    const entries: Box[] = [];
    this.cy.batch(() => {
      for (const { name, start } of states) {
        const node = this.node(name);
        const box = { ...node.position(), width: node.data("width") as number, height: 2 * RADIUS };
        boxes.set(name, box);
        if (!start) continue;
        const entry = { x: box.x - box.width / 2 - 18, y: box.y };
        this.cy.getElementById(`to ${node.id()}`).position(entry);
        entries.push({ ...entry, width: 40, height: 24 });
      }
      const links = arrows.map((arrow) => ({
        from: boxes.get(arrow.source) as Box,
        to: boxes.get(arrow.target) as Box,
        label: this.#label(arrow),
        hasReturn: this.cy.hasElementWithId(idOf({ source: arrow.target, target: arrow.source })),
      }));
      const found = routes(links, [...boxes.values()], entries);
      arrows.forEach((arrow, at) => update(this.#edge(arrow), { ...found[at] }));
    });
  }

  /** `moves` are pairs of the number of an arrow and of a label on it. */
  light(ids: string[], moves: [number, number][] = []): void {
    const pointedAt = new Map(moves);
    const lit = new Set(ids);
    this.cy.batch(() => {
      this.#picture.arrows.forEach((arrow, at) => {
        update(this.#edge(arrow), { label: this.#label(arrow, pointedAt.get(at)) });
        if (pointedAt.has(at)) lit.add(idOf(arrow));
      });
      this.cy
        .$(".state, .arrow")
        .forEach((element) => void element.toggleClass("lit", lit.has(element.id())));
    });
  }

  zoom(level: number): void {
    this.cy.zoom({ level, renderedPosition: { x: this.cy.width() / 2, y: this.cy.height() / 2 } });
  }

  /** `clearance` is kept free above and below, for what lies over the canvas. */
  fit(clearance = MARGIN): void {
    const { cy } = this;
    if (cy.nodes().empty()) return void cy.reset();
    const { w, h } = cy.elements().boundingBox();
    cy.zoom(Math.min(1.1, (cy.width() - 2 * MARGIN) / w, (cy.height() - 2 * clearance) / h));
    cy.center();
  }

  isInView(id: string): boolean {
    const { x1, y1, x2, y2 } = this.cy.getElementById(id).renderedBoundingBox();
    return x1 >= 0 && y1 >= 0 && x2 <= this.cy.width() && y2 <= this.cy.height();
  }

  reveal(id: string): void {
    if (!this.isInView(id)) this.cy.center(this.cy.getElementById(id));
  }
}
