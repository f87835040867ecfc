// Coloring a batch by clicking. Conflicts show at once; the referee still has the last word.
import { remove } from "./api.js";
import { action, button, onKey } from "./controls.js";
import { fill, h, notice } from "./dom.js";
import { loadFigure } from "./figure.js";
import { graphView } from "./graph-view.js";
import { lighting } from "./neighbors.js";
import { postMove } from "./seats.js";
import { readingLine } from "./upload.js";
import { count, objectiveText } from "./words.js";
import { zoomControls } from "./zoom.js";

/** The server draws a larger game only in part. */
export const MOST_VERTICES = 200;

export async function byHand({ id, batch, rules }, { token, filename, reading, difference }, { signal, reload }) {
  const figure = await loadFigure(id, "played");
  const messages = h("div");
  const resign = action("Resign", messages, () => remove(`games/${id}`).then(() => reload({ scroll: 0 })));
  const turn = `batch ${batch.index}${rules.k === null ? "" : ` of at most ${rules.k}`}`;
  const heading = [h("h1", `${filename ?? "Your move"}: ${turn}`), reading && readingLine(reading), difference && notice(difference)];
  if (figure.note) {
    const advice = `This game is too large to color by hand: over ${MOST_VERTICES} vertices or 900 edges. Start one with smaller parameters.`;
    return [heading, h("section.card", notice(advice), messages, resign)];
  }

  const submit = action("Submit for good", messages, async () => {
    try {
      await postMove(id, token, batch.index, board.move());
    } catch (error) {
      // The time ran out, or another tab has moved. The game's own page says which.
      if (error.status !== 409) throw error;
    }
    await reload({ scroll: 0 });
  });
  submit.classList.add("primary");
  const board = coloringBoard(figure, batch, rules, signal, (ready) => (submit.disabled = !ready));
  const graphClass = rules.finer_class ?? rules.graph_class;
  const instructions = [
    `Keep the ${objectiveText(rules.objective)} low.`,
    graphClass !== "any" && `The adversary promises a graph of class ${graphClass}.`,
    `Pick a color, then the ${rules.intervals ? "bars" : "vertices"} with a thick outline.`,
    rules.intervals ? "Bars that overlap in time need different colors." : "Neighbors need different colors.",
    rules.move_seconds && `You have ${rules.move_seconds} s for each batch.`,
  ];
  return [
    heading,
    h("p.lead", instructions.filter(Boolean).join(" ")),
    board.element,
    messages,
    h("div.actions", submit, button("First-Fit the rest", board.firstFit), resign),
  ];
}

/** `onChange(ready)` says whether the batch is wholly and properly colored. */
function coloringBoard(figure, batch, rules, signal, onChange) {
  const view = graphView(figure, "The graph so far");
  const colors = new Map([...figure.vertices.values()].map(({ id, color }) => [id, color]));
  const tint = (color) => (color ? figure.palette[(color - 1) % figure.palette.length] : "#ffffff");
  const palette = h("div.palette", { role: "group", "aria-label": "Color" });
  const status = h("p", { "aria-live": "polite" });
  let brush = 1;

  function refresh() {
    const clashes = batch.edges.filter(([u, v]) => colors.get(v) && colors.get(u) === colors.get(v));
    markClashes(figure, clashes);
    for (const vertex of batch.vertices) {
      const [{ element }, color] = [figure.vertices.get(vertex), colors.get(vertex)];
      element.querySelector("circle, rect").setAttribute("fill", tint(color));
      element.querySelector("text").textContent = color || "";
      element.setAttribute("aria-label", `Vertex ${vertex}, ${color ? `color ${color}` : "no color"}`);
    }
    const used = [...colors.values()];
    const highest = Math.max(0, ...used);
    const cost = rules.objective === "sum" ? used.reduce((a, b) => a + b, 0) : highest;
    const left = batch.vertices.filter((vertex) => !colors.get(vertex)).length;
    const conflict = clashes.length > 0 && `Vertices ${clashes[0].join(" and ")} are neighbors with one color.`;
    fill(status, `Cost so far: ${count(cost)}. ${left} left to color. `, conflict && h("strong.conflict", conflict));
    offerColors(Math.max(6, highest + 1, brush));
    onChange(left === 0 && clashes.length === 0);
    return true;
  }

  function offerColors(most) {
    for (let color = palette.children.length + 1; color <= most; color++) {
      palette.appendChild(button(color, () => pick(color), { "aria-label": `Color ${color}` })).style.background = tint(color);
    }
    [...palette.children].forEach((choice, at) => (choice.ariaPressed = at + 1 === brush));
  }

  function pick(color) {
    brush = color;
    return refresh();
  }

  function paint(vertex) {
    colors.set(vertex, colors.get(vertex) === brush ? 0 : brush);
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
    element.addEventListener("click", () => paint(vertex));
  }
  onKey(signal, (key, target) => {
    if (/^[1-9]$/.test(key)) return pick(+key);
    return (key === "Enter" || key === " ") && target.matches(".vertex") && paint(+target.dataset.vertex);
  });
  lightOnPointing(view, figure, batch.index);
  refresh();
  const keys = h("small.keys", "Keys: 1–9 pick a color · Tab and Enter color a vertex · + − 0 zoom");
  const toolbar = h("div.toolbar", palette, zoomControls([view], signal));
  return {
    element: h("section.card.board", toolbar, view.element, status, keys),
    firstFit,
    move: () => batch.vertices.map((vertex) => colors.get(vertex)),
  };
}

function markClashes({ vertices, edges }, clashes) {
  const pairs = new Set(clashes.map(String));
  const ends = new Set(clashes.flat());
  for (const edge of edges) edge.element.classList.toggle("fault", pairs.has(String(edge.ends)));
  for (const { id, element } of vertices.values()) element.classList.toggle("fault", ends.has(id));
}

/** The vertex under the mouse, the one last touched, or the one with the focus. */
function lightOnPointing(view, figure, batch) {
  const light = (vertex) => view.show(lighting(figure, batch, vertex));
  for (const type of ["pointerover", "focusin"]) view.viewport.addEventListener(type, (event) => light(view.vertexAt(event)));
  view.viewport.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && light(null));
  view.viewport.addEventListener("focusout", () => light(null));
  light(null);
}
