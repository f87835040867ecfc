// What an ended puzzle teaches: the move that lost, or the proof that nothing could have won.
import { playUpTo } from "./again.js";
import { action } from "./controls.js";
import { card, h } from "./dom.js";
import { loadFigure, numberVertices, paint, parseSvg } from "./figure.js";
import { graphView } from "./graph-view.js";
import { goTo } from "./seats.js";

export async function lesson(game, { mistake, proof }) {
  return mistake ? mistakeCard(game, mistake) : proof && proofCard(proof);
}

async function mistakeCard(game, { batch, safe_colors: safe, why }) {
  const panel = async (caption, colors, last = batch) => {
    const figure = await loadFigure(game.id, "played");
    const moved = [...figure.vertices.values()].filter((vertex) => vertex.batch === batch);
    for (const [at, vertex] of moved.entries()) {
      if (colors) paint(figure, vertex.id, colors[at]);
      vertex.element.classList.toggle(colors ? "mended" : "fault", vertex.color !== safe[at]);
    }
    numberVertices(figure);
    const view = graphView(figure, caption);
    const shown = Math.min(last, figure.steps.at(-1).batch);
    view.show({ batch: shown, chosen: null, lit: new Set() });
    return (last === batch || shown > batch) && h("figure", h("figcaption", caption), view.element);
  };
  const panels = await Promise.all([panel("As played"), panel("What followed", null, Infinity), panel("A safe move instead", safe)]);
  const messages = h("div");
  const back = action("Play on from before that move", messages, async () => goTo(await playUpTo(game, batch)));
  return h("section.card.mistake", h("h2", `The move that lost: batch ${batch}`), h("p", why), h("div.panels", panels), back, messages);
}

/** Each case folds out into its own, and those that this game came through are open. */
function proofCard({ claim, legend, cases, rest }) {
  const folds = new Map();
  for (const { number, given, batch, outcome, svg, played } of cases) {
    const title = h("summary", h("b", number.length > 0 ? `Case ${number.join(".")}` : "Start"), ` ${given} `, played && number.length > 0 && h("span.badge.you", "this game"));
    const fold = h("details.case", { open: played }, title, h("div", parseSvg(svg), h("p", `${batch} ${outcome}`)));
    folds.get(String(number.slice(0, -1)))?.append(fold);
    folds.set(String(number), fold);
  }
  const names = "Vertices 0, 1, 2, … are a, b, c, … here. Your own may be a case with some of them swapped, or with the colors renamed.";
  return card("Why it cannot be won", h("p", claim), h("p.quiet", `${legend} ${names}`), folds.get(""), rest && h("p.quiet", rest));
}
