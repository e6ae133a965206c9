import type { EdgeSingular, StylesheetJson } from "cytoscape";
import { RADIUS } from "./geometry";

/** A canvas cannot use CSS, so the page's colours are copied in. */
export function stylesheet(): StylesheetJson {
  const page = getComputedStyle(document.documentElement);
  const css = (name: string) => page.getPropertyValue(`--${name}`).trim();
  const from = (key: string) => (edge: EdgeSingular) => edge.data(key) as number;
  // Cytoscape refuses a list of fonts that has quotes in it.
  const font = { "font-family": css("mono").replaceAll('"', ""), "font-size": 14, "overlay-opacity": 0 };
  const accent = css("accent");
  return [
    { selector: "core", style: { "active-bg-opacity": 0 } as never },
    {
      selector: ".state",
      style: {
        ...font,
        label: "data(label)",
        width: "data(width)",
        height: 2 * RADIUS,
        color: css("text"),
        "text-valign": "center",
        "background-color": css("raised"),
        "border-color": css("text"),
        "border-width": 1.5,
      },
    },
    { selector: ".state[?final]", style: { "border-style": "double", "border-width": 6 } },
    {
      selector: ".entry",
      style: {
        shape: "polygon",
        "shape-polygon-points": "-1 -0.16 0.3 -0.16 0.3 -1 1 0 0.3 1 0.3 0.16 -1 0.16",
        width: 30,
        height: 11,
        "background-color": css("text"),
        events: "no",
      },
    },
    {
      selector: "edge",
      style: {
        width: 1.5,
        "curve-style": "straight",
        "line-color": css("dim"),
        "target-arrow-color": css("dim"),
        "target-arrow-shape": "triangle",
        "arrow-scale": 1.2,
      },
    },
    {
      selector: ".arrow",
      style: {
        ...font,
        label: "data(label)",
        color: css("text"),
        "text-wrap": "wrap",
        "text-max-width": "9999px",
        "line-height": 1.2,
        "text-events": "yes",
        "text-margin-x": from("shiftX"),
        "text-margin-y": from("shiftY"),
        "text-outline-color": css("surface"),
        "text-outline-width": 2,
      },
    },
    {
      selector: ".arrow[bend != 0]",
      style: { "curve-style": "unbundled-bezier", "control-point-distances": "data(bend)" },
    },
    {
      selector: ".arrow:loop",
      style: {
        "curve-style": "bezier",
        "loop-direction": (edge: EdgeSingular) => `${from("direction")(edge)}deg`,
        "loop-sweep": "55deg",
        "control-point-step-size": from("size"),
      },
    },
    {
      selector: ".state.lit",
      style: { "background-color": accent, color: css("on-accent"), "font-weight": "bold" },
    },
    {
      selector: ".arrow.lit",
      style: { width: 2.5, "line-color": accent, "target-arrow-color": accent, color: accent },
    },
    { selector: ".pointer", style: { width: 1, height: 1, opacity: 0, events: "no" } },
    {
      selector: ".band",
      style: { "line-style": "dashed", "line-color": accent, "target-arrow-color": accent, events: "no" },
    },
  ];
}
