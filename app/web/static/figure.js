// Brings one panel of the server's figure of a game into the page.
import { request } from "./api.js";
import { h } from "./dom.js";

export async function loadFigure(gameId, panel) {
  const text = await (await request(`games/${gameId}/figure.svg?panel=${panel}`)).text();
  const svg = document.adoptNode(new DOMParser().parseFromString(text, "image/svg+xml").documentElement);
  // It may grow or shrink to fit its card, but only so far: then the card scrolls instead.
  const width = svg.viewBox.baseVal.width;
  Object.assign(svg.style, { maxWidth: `${1.6 * width}px`, minWidth: `${0.62 * width}px` });
  const { steps, note, palette } = svg.dataset;
  return {
    svg,
    width,
    element: h("div.scroll.figure", svg),
    note,
    palette: palette.split(" "),
    steps: JSON.parse(steps).map(([batch, vertices, cost]) => ({ batch, vertices, cost })),
    /** Hide what comes after a batch, and mark what came with it. */
    showUpTo(batch) {
      for (const part of svg.querySelectorAll("[data-batch]")) {
        part.classList.toggle("later", +part.dataset.batch > batch);
        part.classList.toggle("new", +part.dataset.batch === batch);
      }
    },
  };
}

/** Listen for keys while the page is shown, except in a control that uses them itself. */
export function onKey(signal, handle) {
  const listener = (event) => {
    if (event.target.matches("input, select, textarea") || event.altKey || event.ctrlKey || event.metaKey) return;
    if (handle(event.key, event.target)) event.preventDefault();
  };
  document.addEventListener("keydown", listener, { signal });
}
