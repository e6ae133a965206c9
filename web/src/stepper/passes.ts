import { element } from "../dom";
import type { Line, PassesFilm, Scene } from "./film";
import { scroller, spans } from "./parts";

type Frame = PassesFilm["frames"][number];

const TAGS = { kept: "span", added: "ins", removed: "del" } as const;

function grammar({ rules }: Frame): HTMLElement[] {
  return rules.flatMap(({ head, bodies }) => {
    const shown = bodies.flatMap(({ symbols, change }) => [
      " | ",
      element(TAGS[change], {}, ...spans(symbols)),
    ]);
    return [
      element("div", {}, ...spans(head), " →"),
      element("div", {}, ...(shown.length > 0 ? shown.slice(1) : ["∅"])),
    ];
  });
}

function reasons({ columns = [], rows = [], more }: Frame): HTMLElement[] {
  if (rows.length === 0) return [];
  const line = (tag: "th" | "td", cells: Line[]) =>
    element("tr", {}, ...cells.map((cell) => element(tag, {}, ...spans(cell))));
  const table = element("table", {}, line("th", columns), ...rows.map((cells) => line("td", cells)));
  return more ? [table, element("p", { className: "dim" }, `and ${more} more rows`)] : [table];
}

/** The grammar with what a pass strikes out and puts in, and the reason for each change. */
export function passesScene({ frames }: PassesFilm): Scene {
  const rules = element("div", { className: "grammar" });
  const why = scroller("Reasons");

  function show(now: number): void {
    const frame = frames[now];
    if (!frame) return;
    rules.replaceChildren(...grammar(frame));
    why.replaceChildren(...reasons(frame));
    why.hidden = !why.hasChildNodes();
  }

  return { parts: [element("div", { className: "passes" }, scroller("Grammar", rules), why)], show };
}
