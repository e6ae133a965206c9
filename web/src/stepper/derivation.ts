import { element } from "../dom";
import type { DerivationFilm, Scene } from "./film";
import { keepInSight, scroller } from "./parts";

const LEVEL = 46;

function shape(tag: string, attributes: Record<string, number>, ...children: (Node | string)[]): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** The tree, whose nodes stand where they will end, under its row of leaves: the sentential form. */
export function derivationScene({ nodes, frames, width, gap }: DerivationFilm): Scene {
  const level = (depth: number) => 16 + LEVEL * depth;
  const rewrittenAt = new Map(frames.map(({ node }, at) => [node, at]));
  const groups = nodes.map(({ label, x, depth, parent }) => {
    const [y, half] = [level(depth), label.length * 4.2 + 6];
    const box = shape("rect", { x: x - half, y: y - 11, width: 2 * half, height: 22, rx: 5 });
    const group = shape("g", {}, box, shape("text", { x, y }, label));
    const above = parent === null ? undefined : nodes[parent];
    if (above) group.prepend(shape("line", { x1: above.x, y1: level(above.depth) + 11, x2: x, y2: y - 11 }));
    return group;
  });
  const height = level(Math.max(...nodes.map(({ depth }) => depth))) + 16;
  const tree = scroller("Parse tree", shape("svg", { width, height }, ...groups));
  const form = element("div", { className: "form" });
  const formFrame = scroller("Sentential form", form);

  function show(now: number): void {
    const [rewritten, next] = [frames[now]?.node, frames[now + 1]?.node];
    const leaves: HTMLElement[] = [];
    nodes.forEach(({ label, role, born }, at) => {
      const light =
        at === rewritten ? "rewritten" : born === now && now > 0 ? "new" : born > now ? "unborn" : "";
      groups[at]?.setAttribute("class", `${role} ${light}`);
      if (born <= now && role !== "dim" && (rewrittenAt.get(at) ?? Infinity) > now) {
        leaves.push(element("span", { className: `${role} ${light} ${at === next ? "next" : ""}` }, label));
      }
    });
    form.replaceChildren(
      now > 0 ? "⇒ " : "",
      ...leaves.flatMap((leaf) => [leaf, gap]),
      leaves.length > 0 ? "" : "ε",
    );
    keepInSight(form.querySelector(".new, .next") ?? undefined, formFrame);
    keepInSight(groups[rewritten === undefined ? 0 : rewritten + 1], tree);
  }

  return { parts: [formFrame, tree], show };
}
