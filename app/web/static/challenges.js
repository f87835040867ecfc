// The solved games in which a person may be the adversary. `par` is the fewest vertices that force
// the colors from every deterministic algorithm, as docs/solve.md has it.
import { h } from "./dom.js";
import { batchesText } from "./words.js";

const CLASS_NAMES = { forest: "Forest", bipartite: "Bipartite graph", any: "3-colorable graph", interval: "Intervals", "proper-interval": "Proper intervals" };

export const CHALLENGES = [
  { graphClass: "interval", optimum: 2, batches: 2, colors: 3, par: 4 },
  { graphClass: "bipartite", batches: "online", colors: 4, par: 6 },
  { graphClass: "forest", batches: "online", colors: 4, par: 8 },
  { graphClass: "forest", batches: 2, colors: 4, par: 8 },
  { graphClass: "forest", batches: "online", colors: 5, par: 16 },
  { graphClass: "bipartite", batches: 2, colors: 4, par: 7 },
  { graphClass: "bipartite", batches: "online", colors: 5, par: 11 },
  { graphClass: "bipartite", batches: 3, colors: 5, par: 11 },
  { graphClass: "any", optimum: 3, batches: "online", colors: 5, par: 7 },
  { graphClass: "any", optimum: 3, batches: "online", colors: 6, par: 9 },
  { graphClass: "interval", optimum: 2, batches: "online", colors: 4, par: 8 },
  { graphClass: "interval", optimum: 3, batches: "online", colors: 5, par: 7 },
  { graphClass: "proper-interval", optimum: 3, batches: "online", colors: 5, par: 7 },
].map((game) => {
  const hasIntervals = game.graphClass.endsWith("interval");
  const title = CLASS_NAMES[game.graphClass] + (hasIntervals ? `, at most ${game.optimum} deep` : "");
  return { ...game, hasIntervals, title, name: `${game.graphClass}-${game.batches}-${game.colors}` };
});

export function challenges() {
  const choices = CHALLENGES.slice(0, 3).map(({ name, title, batches, colors, par }) =>
    h("a.button.choice", { href: `#/attack?game=${name}` }, h("b", title), h("small", `${batchesText(batches)}, par ${par}`), h("span", `Force ${colors} colors`)),
  );
  const about = `You reveal the graph, and an algorithm colors it. How few vertices do you need? There are ${CHALLENGES.length} games.`;
  return h("section", h("h2.part", "Be the adversary"), h("p.quiet", about), h("div.choices.puzzles", choices));
}
