// Shows a figure as the server drew it.
//
// A view has a `viewport` to zoom in, `vertexAt(event)`, `reveal(vertex)`, and `show(state)`.
// The state is the `batch` up to which it shows, the `chosen` vertex or null, and the set of
// vertices that are `lit`: that one and its neighbors.
import { h } from "./dom.js";

export function graphView({ svg, vertices, edges }, title) {
  const { width, height } = svg.viewBox.baseVal;
  const sheet = h("div.sheet.graph", svg);
  sheet.style.setProperty("--width", `${width}px`);
  sheet.style.setProperty("--aspect", width / height);
  const viewport = h("div.viewport", { tabindex: 0, role: "group", "aria-label": title }, sheet);

  function show({ batch, chosen, lit }) {
    const mark = (part, isLit) => {
      part.element.classList.toggle("later", part.batch > batch);
      part.element.classList.toggle("new", part.batch === batch);
      part.element.classList.toggle("dim", chosen !== null && !isLit);
      part.element.classList.toggle("lit", isLit);
    };
    for (const vertex of vertices.values()) mark(vertex, lit.has(vertex.id));
    for (const edge of edges) mark(edge, edge.ends.includes(chosen));
  }

  return {
    element: viewport,
    viewport,
    /** Until a vertex is about as large as a fingertip, and at least fourfold. */
    mostZoom: () => Math.max(4, (2.5 * width) / Math.min(viewport.clientWidth, (0.6 * innerHeight * width) / height)),
    show,
    vertexAt: ({ target }) => (target.closest(".vertex") ? +target.closest(".vertex").dataset.vertex : null),
    reveal: (id) => vertices.get(id).element.scrollIntoView({ block: "nearest", inline: "nearest" }),
  };
}
