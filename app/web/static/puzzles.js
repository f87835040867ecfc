// The solved games of the adversary `puzzle`, to be played by hand.
import { attempt, button } from "./controls.js";
import { h } from "./dom.js";
import { startGame } from "./seats.js";

const PUZZLES = [
  { game: "forest-8", title: "A forest", vertices: 8, batches: 2, forced: 4 },
  { game: "bipartite-7", title: "A bipartite graph", vertices: 7, batches: 2, forced: 4 },
  { game: "interval-8", title: "Intervals", vertices: 8, batches: 3, forced: 4 },
  { game: "any-7", title: "A 3-colorable graph", vertices: 7, batches: 2, forced: 5 },
  { game: "bipartite-18", title: "A larger bipartite graph", vertices: 18, batches: 3, forced: 6 },
  { game: "forest-32", title: "A larger forest", vertices: 32, batches: 3, forced: 6 },
];

export function puzzles() {
  const messages = h("div");
  const choices = PUZZLES.map(({ game, title, vertices, batches, forced }) =>
    button(
      [h("b", title), h("small", `${vertices} vertices, ${batches} batches`), h("span", `Can you keep to ${forced - 1} colors?`)],
      attempt(messages, () => startGame({ adversary: { name: "puzzle", params: { game } } })),
      { class: "choice", "data-puzzle": game },
    ),
  );
  return h(
    "section",
    h("h2.part", "Try it by hand"),
    h("p.quiet", "These puzzles are solved, and the adversary plays them perfectly. See how it traps you."),
    h("div.choices.puzzles", choices),
    messages,
  );
}
