// The games of the adversary `puzzle`, to be played by hand.
import { attempt, button } from "./controls.js";
import { h } from "./dom.js";
import { startGame } from "./seats.js";
import { batchesText } from "./words.js";

/** The goal is to use no color above `colors`. A name ends in the most vertices. */
const PUZZLES = [
  { game: "forest-16", title: "Small trees", batches: 2, colors: 4, winnable: true },
  { game: "bipartite-6", title: "Two edges", batches: 2, colors: 3, winnable: true },
  { game: "interval-9", title: "Three rooms", optimum: 2, batches: 2, colors: 3, winnable: true },
  { game: "bipartite-10", title: "One at a time", batches: "online", colors: 4, winnable: true },
  { game: "bipartite-17", title: "One vertex short", batches: 3, colors: 5, winnable: true },
  { game: "forest-8", title: "A forest", batches: 2, colors: 3 },
  { game: "bipartite-7", title: "A bipartite graph", batches: 2, colors: 3 },
  { game: "interval-8", title: "Intervals", optimum: 2, batches: 3, colors: 3 },
  { game: "any-7", title: "A 3-colorable graph", optimum: 3, batches: 2, colors: 4 },
  { game: "bipartite-18", title: "A larger bipartite graph", batches: 3, colors: 5 },
  { game: "forest-32", title: "A larger forest", batches: 3, colors: 5 },
].map((puzzle) => ({ ...puzzle, vertices: +puzzle.game.split("-")[1] }));

/** The puzzle that a game is, if any. A sum would be another game. */
export function puzzleOf({ adversary, rules }) {
  const isPuzzle = adversary?.name === "puzzle" && !adversary.url && rules.objective === "colors";
  return PUZZLES.find(({ game }) => isPuzzle && game === (adversary.params?.game ?? "forest-8"));
}

export const startPuzzle = ({ game }) => startGame({ adversary: { name: "puzzle", params: { game } } });
export const noteWin = ({ game }) => localStorage.setItem(`won ${game}`, "yes");
const isWon = ({ game }) => localStorage.getItem(`won ${game}`) !== null;
export const nextToWin = () => PUZZLES.find((puzzle) => puzzle.winnable && !isWon(puzzle));

/** Those that can be won, or those that cannot. */
export function puzzles(winnable) {
  const [title, about] = winnable
    ? ["Puzzles to win", "Right play wins each of these, and First-Fit loses. The adversary punishes every mistake."]
    : ["Puzzles that cannot be won", "Try one to see how it traps you. Afterward you get the proof, case by case."];
  const messages = h("div");
  const choices = PUZZLES.filter((puzzle) => Boolean(puzzle.winnable) === winnable).map((puzzle) =>
    button(
      [
        h("b", puzzle.title, isWon(puzzle) && [" ", h("span.badge.holds", "won")]),
        h("small", `${puzzle.vertices} vertices, ${batchesText(puzzle.batches)}`),
        h("span", `${winnable ? "Keep" : "Nobody keeps"} to ${puzzle.colors} colors`),
      ],
      attempt(messages, () => startPuzzle(puzzle)),
      { class: "choice", "data-puzzle": puzzle.game },
    ),
  );
  return h("section", h("h2.part", title), h("p.quiet", about), h("div.choices.puzzles", choices), messages);
}
