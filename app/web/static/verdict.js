// How a game by hand went, in plain words.
import { tryAgain } from "./again.js";
import { costBounds } from "./bounds.js";
import { action } from "./controls.js";
import { h } from "./dom.js";
import { nextToWin, noteWin, startPuzzle } from "./puzzles.js";
import { capitalized, count, objectiveText, ratioText } from "./words.js";

/** A puzzle has a `review`. */
export function verdict(game, review) {
  const messages = h("div");
  const [headline, explanation, onward] = !game.result ? ofFailure(game) : review ? ofPuzzle(game, review, messages) : ofResult(game);
  const others = h("a.button", { href: "#/" }, review ? "Other puzzles" : "Another game");
  const actions = h("div.actions", onward ?? (game.adversary && tryAgain(game, messages)), others);
  return h("section.card.verdict", h("h2", headline), h("p", explanation), actions, messages);
}

function ofFailure({ status, failure }) {
  if (failure.kind === "resigned") return ["You resigned", `You gave up in batch ${failure.batch}, so the game has no score.`];
  if (failure.kind === "timeout") return ["You ran out of time", `${capitalized(failure.detail)}.`];
  return [status === "aborted" ? "The game was broken off" : "You forfeited", `${capitalized(failure.detail)}.`];
}

function ofPuzzle({ result, adversary }, { won, mistake, most_colors: most }, messages) {
  if (won) {
    noteWin(adversary.params);
    const next = nextToWin();
    const onward = next && action(`Next: ${next.title}`, messages, () => startPuzzle(next));
    onward?.classList.add("primary");
    return ["You won", `You kept to ${most} colors, where First-Fit does not.`, onward];
  }
  const yours = `Your largest color was ${count(result.cost)}, and the goal was ${most}.`;
  if (mistake) return [`You lost it in batch ${mistake.batch}`, `${yours} This puzzle can be won.`];
  const more = result.cost > most + 1 ? ` But it forces only ${most + 1}, and you gave it more.` : "";
  return ["This puzzle cannot be won", `${yours} The adversary beats every way to play, as the cases below show.${more}`];
}

function ofResult({ result, rules }) {
  const { cost, optimum } = result;
  const { forced } = costBounds({ result, rules });
  const yours = `Your ${objectiveText(rules.objective)} was ${count(cost)}.`;
  if (cost <= optimum.lower) return ["Perfect", `${yours} Nobody could do better, even with the whole graph in view.`];
  const best = `With the whole graph in view, the best is ${optimum.exact ? count(optimum.upper) : `in the range ${ratioText(optimum)}`}.`;
  if (cost <= optimum.upper) return ["As good as the best that we found", `${yours} ${best}`];
  if (forced === null) return [`You paid ${optimum.exact ? "" : "at least "}${count(cost - optimum.upper)} more than the optimum`, `${yours} ${best}`];
  const against = `${best} This adversary forces at least ${count(forced)}`;
  if (cost <= Math.ceil(forced)) return ["The adversary won, as it always does", `${yours} ${against}, and you gave it no more.`];
  return ["The adversary won, with some help", `${yours} ${against}, and you gave it more than that.`];
}
