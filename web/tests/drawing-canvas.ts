import type { Locator } from "@playwright/test";
import type { Core } from "cytoscape";

interface Painted {
  /** Each with its centre in the window. */
  states: Record<string, { x: number; y: number }>;
  arrows: Record<string, { x: number; y: number }>;
  lit: string[];
  colour: string;
}

/** What a canvas shows, by the text that is painted on each part. Only Cytoscape knows. */
export function painted(canvas: Locator): Promise<Painted> {
  return canvas.evaluate((container) => {
    const cy = (container as { _cyreg?: { cy: Core } })._cyreg?.cy;
    if (!cy) return { states: {}, arrows: {}, lit: [], colour: "" };
    const { left, top } = container.getBoundingClientRect();
    const placed = (label: unknown, { x, y }: { x: number; y: number }) =>
      [String(label), { x: left + x, y: top + y }] as const;
    return {
      states: Object.fromEntries(
        cy.nodes(".state").map((node) => placed(node.style("label"), node.renderedPosition())),
      ),
      arrows: Object.fromEntries(
        cy.edges(".arrow").map((edge) => placed(edge.style("label"), edge.renderedMidpoint())),
      ),
      lit: cy.$(".lit").map((part) => String(part.style("label"))),
      colour: String(cy.nodes(".state").first().style("color")),
    };
  });
}
