// One game: a replay once it has ended, and until then a board to play on or a wait.
import { download, get, isOpen, pause, remove } from "./api.js";
import { attempt, badge, count, fill, h, playerText, ratioText, stat } from "./dom.js";
import { loadFigure, onKey } from "./figure.js";
import { byHand } from "./hand.js";

export async function gamePage({ id, signal, reload }) {
  const game = await get(`games/${id}`);
  const token = localStorage.getItem(`token ${id}`);
  if (!isOpen(game)) {
    localStorage.removeItem(`token ${id}`);
    return [heading(game), await replay(game, signal)];
  }
  if (game.batch && token) return byHand(game, token, signal, reload);
  const messages = h("div");
  const onclick = attempt(messages, () => remove(`games/${id}`).then(reload));
  pause(game.batch ? 5 : 1).then(reload);
  const waiting = h("p", "This game is under way. Its adversary and seed are shown when it ends.");
  return [heading(game), h("section.card", waiting, messages, h("button", { onclick }, "End this game"))];
}

function heading({ adversary, algorithm, status, seed, rules }) {
  const facts = [
    adversary && playerText(adversary),
    algorithm && playerText(algorithm),
    rules.objective === "sum" ? "sum of colors" : "largest color",
    seed !== null && `seed ${seed}`,
  ];
  const title = `${algorithm?.name ?? "Posted moves"} against ${adversary?.name ?? "a hidden adversary"}`;
  return [h("div.title", h("h1", title), badge(status)), h("p.quiet", facts.filter(Boolean).join(" · "))];
}

async function replay(game, signal) {
  const { id, result, failure } = game;
  const figures = await Promise.all((result ? ["played", "optimum"] : ["played"]).map((p) => loadFigure(id, p)));
  const [{ steps, note, width }] = figures;
  const captions = ["As played", result?.optimum.exact ? "An optimal coloring" : "The best coloring found"];
  const panels = figures.map((figure, at) => h("figure", h("figcaption", captions[at]), figure.element));
  const messages = h("div");
  const save = (title, name) =>
    h("button", { onclick: attempt(messages, () => download(`games/${id}/${name.replace(".json", "")}`, name)) }, title);
  return [
    game.warnings.map((warning) => h("p.notice", warning)),
    failure &&
      h(
        "div.problem",
        h("strong", `${failure.kind}${failure.batch ? ` in batch ${failure.batch}` : ""}: `),
        failure.detail,
        failure.reply && h("pre", failure.reply),
      ),
    result && scores(result),
    steps.length > 0 &&
      h(
        "section.card",
        stepper(game, figures, signal),
        note && h("p.notice", note),
        h(result && width < 860 ? "div.pair" : "div", panels),
      ),
    result?.bounds.length > 0 && h("section.card", h("h2", "What the theorems say"), h("ul.claims", result.bounds.map(claim))),
    h("div.actions", save("Transcript", "transcript.json"), save("Figure", "figure.svg"), save("Colors as CSV", "coloring.csv")),
    messages,
  ];
}

function scores({ cost, distinct_colors, optimum, ratio, vertices, edges, batches }) {
  return h(
    "div.stats",
    stat("Cost", count(cost), `${count(distinct_colors)} distinct colors`),
    stat("Optimum", ratioText(optimum), `${optimum.exact ? "exact" : "a bracket"} · ${optimum.method}`),
    stat("Ratio", ratioText(ratio), "cost ÷ optimum"),
    stat("Vertices", count(vertices), `${count(edges)} edge${edges === 1 ? "" : "s"} · ${count(batches)} batch${batches === 1 ? "" : "es"}`),
  );
}

function claim({ player, claim: text, holds, value, at_least, at_most }) {
  const verdict = holds === null ? "undecided" : holds ? "holds" : "refuted";
  const numbers = [at_least !== null && `${count(at_least)} ≤`, count(value), at_most !== null && `≤ ${count(at_most)}`];
  return h("li", badge(verdict), h("span", `The ${player}: ${text}`), h("code", numbers.filter(Boolean).join(" ")));
}

/** The costs that the meter marks: the optimum, and the bounds that are about the cost. */
function marks(result) {
  if (!result) return [];
  const about = result.bounds.filter(({ value }) => value === result.cost || value === result.distinct_colors);
  const floor = Math.max(...about.map((bound) => bound.at_least ?? 0));
  const ceiling = Math.min(...about.map((bound) => (bound.value === result.cost && bound.at_most) || Infinity));
  const all = [[result.optimum.exact ? "optimum" : "best found", result.optimum.upper], ["forced", floor], ["guarantee", ceiling]];
  return all.filter(([, cost]) => cost > 0 && cost < Infinity);
}

function stepper(game, figures, signal) {
  const [{ steps }] = figures;
  const last = steps.length - 1;
  const slider = h("input", { type: "range", max: last, "aria-label": "Batch", oninput: () => go(+slider.value) });
  const status = h("span.step", { "aria-live": "polite" });
  const meters = [["cost so far", 0], ...marks(game.result)].map(([name, cost]) => ({ name, cost }));
  const top = Math.max(1, steps[last].cost, ...meters.map(({ cost }) => cost));
  const bars = h("div.meters");

  function go(wanted) {
    slider.value = Math.max(0, Math.min(last, wanted));
    const { batch, vertices, cost } = steps[slider.value];
    figures.forEach((figure) => figure.showUpTo(batch));
    fill(status, `Batch ${count(batch)} of ${count(steps[last].batch)} · ${count(vertices)} vertices`);
    meters[0].cost = cost;
    fill(bars, meters.map((m) => [h("span", m.name), h("progress", { max: top, value: m.cost }), h("b", count(m.cost))]));
    return true;
  }

  onKey(signal, (key) => {
    const wanted = { ArrowLeft: slider.value - 1, ArrowRight: +slider.value + 1, Home: 0, End: last }[key];
    return wanted !== undefined && go(wanted);
  });
  go(last);
  const button = (text, name, by) => h("button", { "aria-label": name, onclick: () => go(+slider.value + by) }, text);
  return h(
    "div.pair",
    h(
      "div",
      h("div.stepper", button("←", "Previous batch", -1), slider, button("→", "Next batch", 1)),
      h("p", status, h("small", "The arrow keys step. New vertices have a thick ring.")),
    ),
    bars,
  );
}
