// The board on which a batch is colored by hand. Conflicts show at once; the referee has the last word.
import { button, onKey } from "./controls.js";
import { fill, h } from "./dom.js";
import { markFaults, numberVertices, paint, tint } from "./figure.js";
import { graphView } from "./graph-view.js";
import { lighting } from "./neighbors.js";
import { zoomControls } from "./zoom.js";

/** `onChange(ready, cost)` says whether the batch is wholly and properly colored. */
export function coloringBoard(figure, batch, rules, signal, onChange) {
  const view = graphView(figure, "The graph so far");
  const colors = new Map([...figure.vertices.values()].map(({ id, color }) => [id, color]));
  const palette = h("div.palette", { role: "group", "aria-label": "Color" });
  const status = h("p", { "aria-live": "polite" });
  let brush = 1;

  function refresh() {
    const clashes = batch.edges.filter(([u, v]) => colors.get(v) && colors.get(u) === colors.get(v));
    markFaults(figure, clashes);
    for (const vertex of batch.vertices) paint(figure, vertex, colors.get(vertex));
    const used = [...colors.values()];
    const highest = Math.max(0, ...used);
    const cost = rules.objective === "sum" ? used.reduce((a, b) => a + b, 0) : highest;
    const left = batch.vertices.filter((vertex) => !colors.get(vertex)).length;
    const conflict = clashes.length > 0 && `Vertices ${clashes[0].join(" and ")} are neighbors with one color.`;
    fill(status, `Left to color: ${left}. `, conflict && button(conflict, () => view.reveal(clashes[0][0]), { class: "link conflict" }));
    offerColors(Math.max(6, highest + 1, brush));
    onChange(left === 0 && clashes.length === 0, cost);
    return true;
  }

  function offerColors(most) {
    for (let color = palette.children.length + 1; color <= most; color++) {
      palette.appendChild(button(color, () => pick(color), { "aria-label": `Color ${color}` })).style.background = tint(figure.palette, color);
    }
    [...palette.children].forEach((choice, at) => (choice.ariaPressed = at + 1 === brush));
  }

  function pick(color) {
    brush = color;
    // A vertex that comes alone needs no click.
    if (batch.vertices.length === 1) colors.set(batch.vertices[0], color);
    return refresh();
  }

  function brushOver(vertex) {
    const undoes = colors.get(vertex) === brush && batch.vertices.length > 1;
    colors.set(vertex, undoes ? 0 : brush);
    return refresh();
  }

  function firstFit() {
    for (const vertex of batch.vertices.filter((v) => !colors.get(v))) {
      const taken = new Set(figure.neighbors(vertex, batch.index).map(({ id }) => colors.get(id)));
      let color = 1;
      while (taken.has(color)) color += 1;
      colors.set(vertex, color);
    }
    refresh();
  }

  for (const vertex of batch.vertices) {
    const { element } = figure.vertices.get(vertex);
    element.setAttribute("tabindex", 0);
    element.setAttribute("role", "button");
    element.addEventListener("click", () => brushOver(vertex));
  }
  onKey(signal, (key, target) => {
    if (/^[1-9]$/.test(key)) return pick(+key);
    return (key === "Enter" || key === " ") && target.matches(".vertex") && brushOver(+target.dataset.vertex);
  });
  numberVertices(figure);
  lightOnPointing(view, figure, batch.index);
  refresh();
  const keys = h("small.keys", "Keys: 1–9 pick a color · Tab and Enter color a vertex · + − 0 zoom");
  const toolbar = h("div.toolbar", palette, zoomControls([view], signal));
  return {
    content: [view.element, toolbar, status],
    keys,
    firstFit,
    move: () => batch.vertices.map((vertex) => colors.get(vertex)),
  };
}

/** The vertex under the mouse, the one last touched, or the one with the focus. */
function lightOnPointing(view, figure, batch) {
  const light = (vertex) => view.show(lighting(figure, batch, vertex));
  for (const type of ["pointerover", "focusin"]) view.viewport.addEventListener(type, (event) => light(view.vertexAt(event)));
  view.viewport.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && light(null));
  view.viewport.addEventListener("focusout", () => light(null));
  light(null);
}
