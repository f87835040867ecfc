// The form that starts a tournament.
import { catalog, post } from "./api.js";
import { attempt } from "./controls.js";
import { card, h } from "./dom.js";
import { lineUp } from "./players.js";
import { flag, hideK, moveSeconds, number, objective, seed, settings, text } from "./settings.js";

export async function newTournamentPage() {
  const entries = await Promise.all([catalog("adversaries"), catalog("algorithms")]);
  const adversaries = lineUp("Adversaries", "Adversary", entries[0], { first: ["random-graph"] });
  const algorithms = lineUp("Algorithms", "Algorithm", entries[1], { first: ["first-fit", "dsatur"] });
  const rules = settings(
    text("name", "Tournament name", { placeholder: "optional" }),
    number("repetitions", "Repetitions", { min: 1, placeholder: "1" }),
    objective(),
    seed(),
    moveSeconds("30"),
    hideK(),
    flag("independent_seeds", "Give each adversary seeds of its own"),
  );
  const messages = h("div");
  const onsubmit = attempt(messages, async () => {
    const request = { adversaries: await adversaries.read(), algorithms: await algorithms.read(), ...rules.read() };
    location.hash = `#/tournaments/${(await post("tournaments", request)).id}`;
  });
  return h(
    "form",
    { onsubmit },
    h("h1", "New tournament"),
    h("p.lead", "Every algorithm meets every adversary on the same seeds. To sweep a number, give several: 2, 3, 4."),
    h("div.pair", adversaries.element, algorithms.element),
    card("Name and rules", rules.element),
    messages,
    h("button.primary", "Start"),
  );
}
