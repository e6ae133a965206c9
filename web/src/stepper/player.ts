// The controls that go through a film, forward and back.
import { element } from "../dom";
import { cykScene } from "./cyk";
import { derivationScene } from "./derivation";
import type { Film, Scene } from "./film";
import { spans } from "./parts";
import { passesScene } from "./passes";
import { runScene } from "./run";
import "./stepper.css";

function sceneOf(film: Film, go: (frame: number) => void): Scene {
  switch (film.kind) {
    case "cyk":
      return cykScene(film, go);
    case "derivation":
      return derivationScene(film);
    case "run":
      return runScene(film);
    case "passes":
      return passesScene(film);
  }
}

export function player(film: Film): HTMLElement {
  const last = film.frames.length - 1;
  let now = 0;
  const scene = sceneOf(film, go);
  const targets: Record<string, () => number> = {
    Home: () => 0,
    ArrowLeft: () => now - 1,
    ArrowRight: () => now + 1,
    End: () => last,
  };

  function control(text: string, ariaLabel: string, key: string, className = "") {
    const target = () => targets[key]?.() ?? now;
    const onclick = () => go(target());
    return {
      target,
      button: element("button", { ariaLabel, ariaKeyShortcuts: key, className, onclick }, text),
    };
  }

  const controls = [
    control("«", "First step", "Home"),
    control("‹ Back", "Back", "ArrowLeft"),
    control("Next ›", "Next", "ArrowRight", "primary"),
    control("»", "Last step", "End"),
  ];
  const slider = element("input", { type: "range", max: String(last), ariaLabel: "Step" });
  const count = element("span", { className: "count" });
  const caption = element("p", { className: "caption", ariaLive: "polite" });
  const bar = element(
    "div",
    { className: "controls" },
    ...controls.map(({ button }) => button),
    slider,
    count,
  );
  const whole = element(
    "section",
    { className: "stepper cfl", ariaLabel: "Steps", tabIndex: -1 },
    bar,
    caption,
    ...scene.parts,
  );

  function within(frame: number): number {
    return Math.max(0, Math.min(frame, last));
  }

  function go(frame: number): void {
    now = within(frame);
    slider.value = String(now);
    count.textContent = `${now} / ${last}`;
    caption.replaceChildren(...spans(film.frames[now]?.caption ?? []));
    // A button that was really disabled would drop the focus.
    controls.forEach(({ button, target }) => (button.ariaDisabled = String(within(target()) === now)));
    scene.show(now);
  }

  slider.oninput = () => go(slider.valueAsNumber);
  whole.onkeydown = (event) => {
    const target = targets[event.key];
    if (!target || event.shiftKey || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    go(target());
  };
  go(0);
  // Only on the page can the scene tell what is in sight.
  requestAnimationFrame(() => scene.show(now));
  return whole;
}
