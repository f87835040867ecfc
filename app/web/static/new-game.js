// The first page: what the game is, the puzzles, and the form that starts any game.
import { catalog } from "./api.js";
import { challenges } from "./challenges.js";
import { attempt, button } from "./controls.js";
import { card, h } from "./dom.js";
import { BY_HAND, playerPicker, REMOTE } from "./players.js";
import { puzzles } from "./puzzles.js";
import { startGame } from "./seats.js";
import { hideK, moveSeconds, objective, seed, settings } from "./settings.js";

/** The form may be kept from an earlier visit, while the puzzles show what has been won since. */
export const firstPage = (form) => async (context) => [
  h("h1", "Play a game"),
  h(
    "p.lead",
    h("span", "An adversary reveals a graph in batches. You color each batch for good, and neighbors must differ. "),
    h("span", "The score is your cost divided by the best cost with the whole graph in view: 1 is perfect."),
  ),
  puzzles(true),
  challenges(),
  puzzles(false),
  await form(context),
];

export async function gameForm() {
  const [adversaries, algorithms] = await Promise.all([catalog("adversaries"), catalog("algorithms")]);
  const adversary = playerPicker("Adversary", adversaries, { chosen: "forest" });
  const algorithm = playerPicker("Algorithm", algorithms, { chosen: "first-fit", others: [BY_HAND, REMOTE] });
  const rules = settings(objective(), seed(), moveSeconds("default"), hideK());
  const messages = h("div");
  const onsubmit = attempt(messages, async () => {
    const request = { adversary: await adversary.read(), algorithm: await algorithm.read(), ...rules.read() };
    await startGame(request, await adversary.upload());
  });
  const ownFile = async () => {
    await adversary.choose("replay");
    adversary.element.querySelector("[type=file]")?.focus();
  };
  return h(
    "form",
    { onsubmit },
    h("h2.part", "Set up a game"),
    h("p.quiet", "Choose both players, or ", button("color a schedule or a graph of your own", ownFile, { class: "link" }), "."),
    h("div.pair", card("Adversary", adversary.element), card("Algorithm", algorithm.element)),
    card("Rules", rules.element),
    messages,
    h("button.primary", "Play"),
  );
}
