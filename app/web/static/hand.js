// The page of an open game that this browser plays by hand.
import { remove } from "./api.js";
import { coloringBoard } from "./board.js";
import { action, button } from "./controls.js";
import { goal, h, notice } from "./dom.js";
import { loadFigure } from "./figure.js";
import { puzzleOf } from "./puzzles.js";
import { postMove } from "./seats.js";
import { readingLine } from "./upload.js";
import { count, objectiveText } from "./words.js";

/** The server draws a larger game only in part. */
export const MOST_VERTICES = 200;

export async function byHand({ id, batch, rules }, { token, filename, reading, difference, adversary }, { signal, reload }) {
  const puzzle = puzzleOf({ adversary, rules });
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
      // While the game goes on, the page stays where it is.
      if ((await postMove(id, token, batch.index, board.move())).batch) return await reload();
    } catch (error) {
      // The time ran out, or another tab has moved. The game's own page says which.
      if (error.status !== 409) throw error;
    }
    await reload({ scroll: 0 });
  });
  submit.classList.add("primary");
  const progress = h("span");
  const board = coloringBoard(figure, batch, rules, signal, (ready, cost) => {
    submit.disabled = !ready;
    const size = puzzle ? ` · ${figure.vertices.size} of at most ${puzzle.vertices} vertices` : "";
    progress.textContent = `${rules.objective === "sum" ? "Sum" : "Largest"} so far: ${count(cost)}${size}`;
    progress.classList.toggle("conflict", cost > puzzle?.colors);
  });
  // It must stay true after a move that has lost, and the same, or the figure below it would move.
  const aim = puzzle ? `Keep to colors 1–${puzzle.colors}. ${puzzle.winnable ? "Flawless play does." : "Nobody can."}` : `Keep the ${objectiveText(rules.objective)} low.`;
  const hasBars = figure.svg.querySelector("[data-cells]") !== null;
  const graphClass = rules.finer_class ?? rules.graph_class;
  const instructions = [
    graphClass !== "any" && `The adversary promises a graph of class ${graphClass}.`,
    puzzle?.optimum && `${puzzle.optimum} colors would do with all of it in view.`,
    `Pick a color, then the ${hasBars ? "bars" : "vertices"} with a thick outline.`,
    hasBars ? "Bars that overlap in time need different colors." : "Neighbors need different colors.",
    rules.move_seconds && `You have ${rules.move_seconds} s for each batch.`,
  ];
  return [
    heading,
    h("p.lead", instructions.filter(Boolean).join(" ")),
    goal(aim, progress),
    h("section.card.board", board.content, messages, h("div.actions", submit, button("First-Fit the rest", board.firstFit), resign), board.keys),
  ];
}
