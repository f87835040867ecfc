// Lights a vertex's neighbors: under the mouse, after a tap or a click, or by the keys N and P.
import { onKey } from "./controls.js";
import { h } from "./dom.js";
import { capitalized, counted } from "./words.js";

const hintFor = ({ isSchedule }) =>
  isSchedule
    ? "Point at a bar or tap it for its name and times, and to light those that it overlaps."
    : "Point at a vertex or tap it to light its neighbors. New ones have a thick outline.";
const MOST_COLORS_LISTED = 10;

/** What the views are to show when this vertex, or null, is chosen. */
export function lighting(figure, batch, chosen) {
  const neighbors = chosen === null ? [] : figure.neighbors(chosen, batch);
  return { batch, chosen, neighbors, lit: new Set(chosen === null ? [] : [chosen, ...neighbors.map(({ id }) => id)]) };
}

/** `figureOf(view)` is the figure that a view now shows. `element` describes the chosen vertex. */
export function inspector(views, figureOf, signal) {
  const element = h("p.inspector", { "aria-live": "polite" });
  let [batch, pinned, pointed, source] = [0, null, null, views[0]];

  function update() {
    const figure = figureOf(source);
    const chosen = [pointed, pinned].find((id) => figure.vertices.get(id)?.batch <= batch) ?? null;
    const state = lighting(figure, batch, chosen);
    views.forEach((view) => view.show(state));
    element.textContent = chosen === null ? hintFor(figure) : describe(figure, state);
    element.classList.toggle("quiet", chosen === null);
    return true;
  }

  function point(view, vertex) {
    if (vertex === pointed) return;
    [source, pointed] = [view, vertex];
    update();
  }

  for (const view of views) {
    view.viewport.addEventListener("pointermove", (event) => event.pointerType === "mouse" && point(view, view.vertexAt(event)));
    view.viewport.addEventListener("pointerleave", () => point(view, null));
    view.viewport.addEventListener("click", (event) => {
      const vertex = view.vertexAt(event);
      [source, pinned] = [view, vertex === pinned ? null : vertex];
      update();
    });
  }

  function pinNext(direction) {
    const shown = [...figureOf(source).vertices.values()].filter((vertex) => vertex.batch <= batch).map(({ id }) => id);
    const at = shown.indexOf(pinned);
    [pointed, pinned] = [null, shown.at(at < 0 ? Math.min(direction, 0) : (at + direction) % shown.length) ?? null];
    if (pinned !== null) source.reveal(pinned);
    return update();
  }

  onKey(signal, (key) => {
    if (key === "Escape") [pointed, pinned] = [null, null];
    return key === "Escape" ? update() : (key === "n" || key === "p") && pinNext(key === "n" ? 1 : -1);
  });
  const showUpTo = (last) => {
    batch = last;
    update();
  };
  return { element, showUpTo, update };
}

function describe({ vertices, isSchedule, note }, { chosen, neighbors }) {
  const { about } = vertices.get(chosen);
  if (isSchedule) return `${about}. It overlaps ${counted(neighbors.length, "other")}.`;
  const colors = [...new Set(neighbors.map(({ color }) => color))].filter(Boolean).sort((a, b) => a - b);
  const listed = colors.length > MOST_COLORS_LISTED ? counted(colors.length, "color") : `color${colors.length > 1 ? "s" : ""} ${colors.join(", ")}`;
  const where = note ? " in this part" : "";
  return `${capitalized(about)}. It has ${counted(neighbors.length, "neighbor")}${where}${colors.length > 0 ? `, with ${listed}` : ""}.`;
}
