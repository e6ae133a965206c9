import { Engine } from "./engine";

export { Crashed, Engine, EngineError, Stopped } from "./engine";

export const engine = new Engine();

/** Graphviz's picture of a graph, without links, images or scripts. */
export async function renderDot(dot: string): Promise<SVGElement> {
  const [svg, { default: purify }] = await Promise.all([
    engine.call<string>("host", "picture", [dot, "svg"]),
    import("dompurify"),
  ]);
  const clean = purify.sanitize(svg, {
    USE_PROFILES: { svg: true },
    FORBID_TAGS: ["a", "image", "style"],
    RETURN_DOM_FRAGMENT: true,
  });
  const picture = clean?.querySelector("svg");
  if (!picture) throw new Error("Graphviz gave no picture");
  return picture;
}
