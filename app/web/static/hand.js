// Coloring a batch by clicking. Conflicts show at once; the referee still has the last word.
import { post, remove } from "./api.js";
import { attempt, count, fill, h } from "./dom.js";
import { loadFigure, onKey } from "./figure.js";

export async function byHand({ id, batch, rules }, token, signal, reload) {
  const figure = await loadFigure(id, "played");
  const messages = h("div");
  const resign = h("button", { onclick: attempt(messages, () => remove(`games/${id}`).then(reload)) }, "Resign");
  const title = h("h1", `Your move: batch ${batch.index}${rules.k === null ? "" : ` of at most ${rules.k}`}`);
  if (figure.note) {
    const advice = "This game is too large to color by hand: over 200 vertices or 900 edges. Start one with smaller parameters.";
    return [title, h("section.card", h("p.notice", advice), messages, resign)];
  }

  const shapes = new Map([...figure.svg.querySelectorAll(".vertex")].map((g) => [+g.dataset.vertex, g]));
  const colors = new Map([...shapes].map(([vertex, g]) => [vertex, +g.querySelector("text").textContent]));
  const tint = (color) => (color ? figure.palette[(color - 1) % figure.palette.length] : "#ffffff");
  const palette = h("div.palette", { role: "group", "aria-label": "Color" });
  const status = h("p", { "aria-live": "polite" });
  let brush = 1;

  function refresh() {
    const clashes = batch.edges.filter(([u, v]) => colors.get(v) && colors.get(u) === colors.get(v));
    const clashing = new Set(clashes.map((edge) => edge.join(" ")));
    for (const line of figure.svg.querySelectorAll(".edge")) line.classList.toggle("fault", clashing.has(line.dataset.edge));
    const ends = new Set(clashes.flat());
    for (const [vertex, g] of shapes) {
      g.classList.toggle("fault", ends.has(vertex));
      g.querySelector("circle, rect").setAttribute("fill", tint(colors.get(vertex)));
      g.querySelector("text").textContent = colors.get(vertex) || "";
    }
    const used = [...colors.values()];
    const highest = Math.max(0, ...used);
    const cost = rules.objective === "sum" ? used.reduce((a, b) => a + b, 0) : highest;
    const left = batch.vertices.filter((vertex) => !colors.get(vertex)).length;
    const conflict = clashes.length > 0 && `Vertices ${clashes[0].join(" and ")} are neighbors with one color.`;
    fill(status, `Cost so far: ${count(cost)}. ${left} left to color. `, conflict && h("strong.conflict", conflict));
    submit.disabled = left > 0 || clashes.length > 0;
    while (palette.children.length < Math.max(6, highest + 1, brush)) {
      const color = palette.children.length + 1;
      palette.append(h("button", { "aria-label": `Color ${color}`, onclick: () => pick(color) }, color));
      palette.lastChild.style.background = tint(color);
    }
    [...palette.children].forEach((button, at) => (button.ariaPressed = at + 1 === brush));
    return true;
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
      const around = batch.edges.filter((edge) => edge.includes(vertex)).flat();
      const taken = new Set(around.map((v) => colors.get(v)));
      let color = 1;
      while (taken.has(color)) color += 1;
      colors.set(vertex, color);
    }
    refresh();
  }

  const send = attempt(messages, async () => {
    const move = { batch: batch.index, colors: batch.vertices.map((vertex) => colors.get(vertex)) };
    await post(`games/${id}/moves`, move, { "X-Game-Token": token });
    await reload();
  });
  const submit = h("button.primary", { onclick: send }, "Submit for good");
  for (const vertex of batch.vertices) {
    const g = shapes.get(vertex);
    g.setAttribute("tabindex", 0);
    g.setAttribute("role", "button");
    g.addEventListener("click", () => paint(vertex));
  }
  onKey(signal, (key, target) => {
    if (/^[1-9]$/.test(key)) return pick(+key);
    return (key === "Enter" || key === " ") && target.matches(".vertex") && paint(+target.dataset.vertex);
  });
  figure.showUpTo(batch.index);
  refresh();
  const goal = rules.objective === "sum" ? "the sum of the colors" : "the largest color";
  const promise = rules.graph_class === "any" ? "" : ` The adversary promises a graph of class ${rules.graph_class}.`;
  return [
    title,
    h("p.lead", `Keep ${goal} low.${promise} Pick a color (or press its number), then click the ringed vertices.`),
    h("section.card", palette, figure.element, status),
    messages,
    h("div.actions", submit, h("button", { onclick: firstFit }, "First-Fit the rest"), resign),
  ];
}
