// An ended game, batch by batch.
import { costChart } from "./chart.js";
import { attempt, button, copyButton } from "./controls.js";
import { h, notice } from "./dom.js";
import { loadFigure } from "./figure.js";
import { graphView } from "./graph-view.js";
import { inspector } from "./neighbors.js";
import { scheduleView } from "./schedule-view.js";
import { stepper } from "./stepper.js";
import { zoomControls } from "./zoom.js";

/** A figure wider than this gets the card's whole width, and the other goes below it. */
const WIDEST_OF_A_PAIR = 860;
const KEYS = "Keys: ← → Home End step · Space plays · + − 0 zoom · N P go through the vertices";

const captionsOf = ({ result }) => ["As played", result?.optimum.exact ? "An optimal coloring" : "The best coloring found"];

/** `played` is the game's figure. `playOn`, if the game allows it, is told of each step. */
export async function replay(game, played, playOn, { query, signal, setQuery }) {
  const panels = played.isSchedule ? schedulePanels(game, played, () => lights.update()) : await graphPanels(game, played);
  const lights = inspector(panels.views, panels.figureOf, signal);
  // Where the two colorings lie one above the other, it is between them.
  panels.element.firstChild.after(lights.element);
  const chart = costChart(played.steps, game, (batch) => controls.goToBatch(batch));
  let current = null;
  let noting;
  const controls = stepper(played.steps, signal, (step) => {
    lights.showUpTo(step.batch);
    chart.show(step);
    playOn?.show(step);
    // The address follows once the reader rests: browsers refuse to change it many times a second.
    clearTimeout(noting);
    if (current) noting = setTimeout(() => setQuery({ batch: step.batch }), 200);
    current = step;
  });
  controls.goToBatch(Number(query.get("batch")) || Infinity);
  const link = () => new URL(`#/games/${game.id}?batch=${current.batch}`, location).href;
  return h(
    "section.card.replay",
    played.note && notice(played.note),
    controls.element,
    h("div.toolbar", panels.switcher, zoomControls(panels.views, signal)),
    panels.element,
    h("div.actions", playOn?.button, copyButton("Copy a link to this batch", link)),
    playOn?.remarks,
    played.steps.length > 1 && chart.element,
    h("small.keys", KEYS),
  );
}

/** The coloring as played, beside the optimal one. */
async function graphPanels(game, played) {
  // An open contest may keep the best coloring to itself.
  const unlessKept = (error) => (error.status === 422 ? null : Promise.reject(error));
  const best = game.result && (await loadFigure(game.id, "optimum").catch(unlessKept));
  const figures = best ? [played, best] : [played];
  const captions = captionsOf(game);
  const views = figures.map((figure, at) => graphView(figure, captions[at]));
  const panels = views.map((view, at) => h("figure", h("figcaption", captions[at]), view.element));
  const sideBySide = panels.length === 2 && played.svg.viewBox.baseVal.width < WIDEST_OF_A_PAIR;
  return { views, figureOf: (view) => figures[views.indexOf(view)], element: h(sideBySide ? "div.pair" : "div", panels) };
}

/** A schedule needs the whole card, so it shows one coloring at a time. */
function schedulePanels(game, played, onSwitch) {
  const view = scheduleView(played);
  const figures = { played };
  const messages = h("div");
  let shown = played;
  const choices = ["played", "optimum"].map((panel, at) => {
    const choose = async () => {
      view.use((shown = figures[panel] ??= await loadFigure(game.id, panel)));
      choices.forEach((choice, other) => (choice.ariaPressed = other === at));
      onSwitch();
    };
    const title = at === 0 ? "As played" : game.result?.optimum.exact ? "Optimal" : "Best found";
    return button(title, attempt(messages, choose), { "aria-pressed": String(at === 0) });
  });
  return {
    views: [view],
    figureOf: () => shown,
    switcher: game.result && h("div.switcher", { role: "group", "aria-label": "Coloring" }, choices),
    element: h("div", h("figure", messages, view.element, h("figcaption.legend", played.svg.dataset.legend, " Zoom in to read every name."))),
  };
}
