import { element } from "../dom";
import type { CykFilm, Scene, Span } from "./film";
import { keepInSight, scroller, spans } from "./parts";

/** The pyramid over the word. A click on a cell goes to the step that fills it. */
export function cykScene(film: CykFilm, go: (frame: number) => void): Scene {
  const size = film.word.length;
  const firstAt = new Map<string | number, number>();
  film.frames.forEach(({ cell, entry }, at) => {
    for (const key of [cell?.join(), entry]) if (key !== undefined && !firstAt.has(key)) firstAt.set(key, at);
  });

  // Each cell spans two columns, so that it can rest on the two below it.
  function placed(part: HTMLElement, [i, j]: Span, row: number): HTMLElement {
    part.style.gridArea = `${row} / ${i + j} / span 1 / span 2`;
    return part;
  }

  const cells = new Map(
    film.cells.map(({ span, name }) => {
      const onclick = () => go(firstAt.get(span.join()) ?? 0);
      const cell = element("div", { onclick, title: `cell ${name}` }, element("small", {}, name));
      return [span.join(), placed(cell, span, size + 1 - (span[1] - span[0]))];
    }),
  );
  const entries = film.entries.map(({ cell, name }) => {
    const entry = element("span", {}, name);
    cells.get(cell.join())?.append(entry);
    return entry;
  });
  const letters = film.word.map((symbol, i) => placed(element("div", {}, symbol), [i, i + 1], size + 1));
  const rules = film.rules.map((rule) => element("li", {}, ...spans(rule)));
  const table = scroller("CYK table", element("div", { className: "cyk" }, ...cells.values(), ...letters));

  function show(now: number): void {
    const frame = film.frames[now];
    const parts = frame?.parts ?? [];
    const [left, right] = parts.map((part) => film.entries[part]?.cell);
    const lights = Object.entries({ left, right, made: frame?.cell });
    const isEnd = now === film.frames.length - 1;
    cells.forEach((cell, key) => {
      const light = lights.find(([, span]) => span?.join() === key)?.[0] ?? "";
      cell.className = `cell ${light} ${(firstAt.get(key) ?? 0) <= now ? "filled" : ""}`;
    });
    entries.forEach((entry, at) => {
      const isUsed = at === frame?.entry || parts.includes(at);
      entry.className = isUsed ? "used" : isEnd && film.entries[at]?.inTree ? "mark" : "variable";
      entry.style.visibility = (firstAt.get(at) ?? 0) <= now ? "" : "hidden";
    });
    letters.forEach((letter, at) => {
      letter.className = `letter ${lights.find(([, span]) => span && span[0] <= at && at < span[1])?.[0] ?? ""}`;
    });
    rules.forEach((rule, at) => rule.classList.toggle("made", at === frame?.rule));
    keepInSight(cells.get((frame?.cell ?? [0, isEnd ? size : 1]).join()), table);
  }

  return { parts: [table, element("ul", { className: "rule-list", ariaLabel: "Rules" }, ...rules)], show };
}
