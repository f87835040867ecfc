// The forms that start a game and a tournament.
import { get, post } from "./api.js";
import { attempt, h } from "./dom.js";
import { field, playerPicker, select } from "./forms.js";

const catalogs = () => Promise.all(["adversaries", "algorithms"].map(async (side) => (await get(side)).items));

/** The settings that games and tournaments share, after any further whole-number ones. */
function settings(...more) {
  const numbers = [...more, ["seed", "Seed", "random"], ["move_seconds", "Seconds a move", "default"]].map(
    ([name, title, placeholder]) => [name, title, h("input", { type: "number", min: 0, step: "any", placeholder })],
  );
  const objective = select([["", "default"], ["colors", "largest color"], ["sum", "sum of colors"]]);
  const hideK = h("input", { type: "checkbox" });
  return {
    element: h(
      "section.card",
      h("h2", "Rules"),
      h(
        "div.fields",
        field("Objective", objective),
        numbers.map(([, title, input]) => field(title, input)),
        h("label.check", hideK, "Hide the number of batches"),
      ),
    ),
    read: () => ({
      objective: objective.value || null,
      hide_k: hideK.checked,
      ...Object.fromEntries(numbers.filter(([, , i]) => i.value).map(([name, , i]) => [name, i.valueAsNumber])),
    }),
  };
}

export async function newGamePage() {
  const [adversaries, algorithms] = await catalogs();
  const adversary = playerPicker("Adversary", adversaries, { chosen: "forest" });
  const algorithm = playerPicker("Algorithm", algorithms, { chosen: "first-fit", byHand: true });
  const rules = settings();
  const messages = h("div");
  const open = async (request) => {
    const game = await post("games?wait=2", request);
    if (game.token) localStorage.setItem(`token ${game.id}`, game.token);
    location.hash = `#/games/${game.id}`;
  };
  const onsubmit = attempt(messages, async () =>
    open({ adversary: await adversary.read(), algorithm: await algorithm.read(), ...rules.read() }),
  );
  const onclick = attempt(messages, () => open({ adversary: "puzzle" }));
  return h(
    "form",
    { onsubmit },
    h("h1", "Play a game"),
    h(
      "p.lead",
      "An adversary reveals a graph batch by batch, and an algorithm colors each batch for good. ",
      "The score is its cost divided by the offline optimum. ",
      h("button.link", { type: "button", onclick }, "Try it by hand. 8 vertices, two batches: can you keep to 3 colors?"),
    ),
    h(
      "div.pair",
      h("section.card", h("h2", "Adversary"), adversary.element),
      h("section.card", h("h2", "Algorithm"), algorithm.element),
    ),
    rules.element,
    messages,
    h("button.primary", "Play"),
  );
}

function lineUp(title, singular, entries, first) {
  const pickers = new Set();
  const list = h("div");
  const add = (chosen) => {
    const picker = playerPicker(singular, entries, { chosen, sweeps: true });
    const onclick = () => pickers.delete(picker) && entry.remove();
    const entry = h("div.entry", picker.element, h("button.link", { type: "button", onclick }, "Remove"));
    pickers.add(picker);
    list.append(entry);
  };
  first.forEach(add);
  const more = h("button", { type: "button", onclick: () => add() }, `Add an ${singular.toLowerCase()}`);
  return {
    element: h("section.card", h("h2", title), list, more),
    read: () => Promise.all([...pickers].map((picker) => picker.read())),
  };
}

export async function newTournamentPage() {
  const entries = await catalogs();
  const adversaries = lineUp("Adversaries", "Adversary", entries[0], ["random-graph"]);
  const algorithms = lineUp("Algorithms", "Algorithm", entries[1], ["first-fit", "dsatur"]);
  const rules = settings(["repetitions", "Repetitions", "1"]);
  const independent = h("input", { type: "checkbox" });
  rules.element.lastChild.append(h("label.check", independent, "Give each adversary seeds of its own"));
  const messages = h("div");
  const onsubmit = attempt(messages, async () => {
    const players = { adversaries: await adversaries.read(), algorithms: await algorithms.read() };
    const request = { ...players, ...rules.read(), independent_seeds: independent.checked };
    location.hash = `#/tournaments/${(await post("tournaments", request)).id}`;
  });
  return h(
    "form",
    { onsubmit },
    h("h1", "New tournament"),
    h("p.lead", "Every algorithm meets every adversary on the same seeds. To sweep a number, give several: 2, 3, 4."),
    h("div.pair", adversaries.element, algorithms.element),
    rules.element,
    messages,
    h("button.primary", "Start"),
  );
}
