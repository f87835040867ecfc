// Ways to play an ended game again: from a batch on, against another algorithm, or once more by hand.
import { catalog, get } from "./api.js";
import { action, attempt } from "./controls.js";
import { card, h } from "./dom.js";
import { MOST_VERTICES } from "./hand.js";
import { BY_HAND, playerPicker, REMOTE } from "./players.js";
import { goTo, openGame, postMove, remember, startGame } from "./seats.js";
import { count } from "./words.js";

/** To play on, the page fetches the whole transcript. */
const MOST_VERTICES_FETCHED = 100_000;

/** The same adversary, seed and rules. Moves by hand get no clock unless `more` sets one. */
function sameGame({ adversary: { name, params, url }, seed, rules }, more) {
  return { adversary: url ? { url, name } : { name, params }, seed, objective: rules.objective, hide_k: rules.k === null, ...more };
}

export function tryAgain(game, messages) {
  const request = sameGame(game, { move_seconds: game.rules.move_seconds });
  const control = action("Try again", messages, () => startGame(request, game));
  control.classList.add("primary");
  return control;
}

export async function rematchCard(game) {
  const chosen = game.algorithm?.name === "first-fit" ? "dsatur" : "first-fit";
  const algorithm = playerPicker("Algorithm", await catalog("algorithms"), { chosen, others: [BY_HAND, REMOTE] });
  const messages = h("div");
  const onsubmit = attempt(messages, async () => {
    const player = await algorithm.read();
    await startGame(sameGame(game, { algorithm: player, move_seconds: player && game.rules.move_seconds }), game);
  });
  const about = h("p.quiet", "The same adversary and seed. One that adapts to the colors may reveal another graph.");
  return card("Rematch", about, h("form.rematch", { onsubmit }, algorithm.element, messages, h("button", "Play the rematch")));
}

/** A button and its remarks. `show(step)` tells it which batch the replay is at. */
export function playOn(game, steps) {
  const hint = h("small");
  const messages = h("div");
  let batch;
  const button = action("Play on from here", messages, async () => goTo(await playUpTo(game, batch)));
  function show(step) {
    batch = step.batch;
    button.disabled = step.size > MOST_VERTICES || steps.at(-1).size > MOST_VERTICES_FETCHED;
    if (step.size > MOST_VERTICES) hint.textContent = `With over ${MOST_VERTICES} vertices, this is too large to play on by hand.`;
    else if (button.disabled) hint.textContent = "This game is too large to play on by hand.";
    else hint.textContent = `To play on, you color batch ${count(batch)} yourself${batch > 1 ? ", after the same moves as before" : ""}.`;
  }
  return { button, remarks: [hint, messages], show };
}

const contentOf = ({ vertices, edges, intervals }) => JSON.stringify([vertices, intervals ?? edges]);

/** A new game in which the earlier moves have been posted, for as long as the batches are the same. */
export async function playUpTo(game, wanted) {
  const { rounds, unanswered } = await get(`games/${game.id}/transcript`);
  const earlier = [...rounds, unanswered];
  const opened = await openGame(sameGame(game), game);
  let { batch } = opened;
  for (let index = 1; index <= wanted; index++) {
    const round = earlier[index - 1];
    if (!batch || contentOf(batch) !== contentOf(round.batch)) {
      const change = batch ? `revealed another batch ${index}, so you took over there` : `stopped before batch ${index}`;
      remember(opened.id, { difference: `This is not the same game: with the same seed and moves, the adversary ${change}.` });
      break;
    }
    if (index < wanted) ({ batch } = await postMove(opened.id, opened.token, index, round.colors));
  }
  return opened;
}
