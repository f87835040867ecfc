// The form by which an admin opens a contest.
import { catalog, post } from "./api.js";
import { warningsAtOpening } from "./contest.js";
import { attempt } from "./controls.js";
import { card, h, notice } from "./dom.js";
import { lineUp } from "./players.js";
import { hideK, moment, moveSeconds, number, objective, paragraphs, settings, text } from "./settings.js";

export async function newContestPage({ me }) {
  const title = h("h1", "New contest");
  if (!me.admin) return [title, notice("Only an admin's key can open a contest.")];
  const entries = await Promise.all([catalog("adversaries"), catalog("algorithms")]);
  const basics = settings(
    text("name", "Contest name", { required: true }),
    moment("closes_at", "Closing time", "In your time zone. With none, you close it yourself."),
    number("repetitions", "Repetitions", { min: 1, value: 10, required: true }, "Games against each adversary. Once it is open, the contest says whether they are enough."),
    number("max_entries", "Most entries", { min: 1, placeholder: "no limit" }, "For each entrant. The last one counts."),
    paragraphs("description", "Description", "The task, for the contest's page. Say what kinds of graph to expect."),
  );
  const adversaries = lineUp("Adversaries", "Adversary", entries[0], {
    first: ["random-graph"],
    help: "They stay hidden until the close. To sweep a number, give several: 2, 3, 4.",
  });
  const baselines = lineUp("Baselines", "Baseline", entries[1], {
    first: ["first-fit"],
    others: [],
    help: "The server plays one entry for each, and ranks it among the entrants.",
  });
  const rules = settings(
    objective(),
    moveSeconds("30", "It includes the entrant's network, so keep it at 2 or more."),
    number("optimum_seconds", "Seconds for an optimum", { placeholder: "10", step: "any" }, "The solver's work on each graph."),
    hideK(),
  );
  const messages = h("div");
  const onsubmit = attempt(messages, async () => {
    const players = { adversaries: await adversaries.read(), baselines: await baselines.read() };
    const { id, warnings } = await post("contests", { ...basics.read(), ...players, ...rules.read() });
    warningsAtOpening.set(id, warnings);
    location.hash = `#/contests/${id}`;
  });
  return h(
    "form",
    { onsubmit },
    title,
    h("p.lead", "Entrants play from their own machines. The server deals the games, checks each move and keeps the leaderboard."),
    h("section.card", basics.element),
    h("div.pair", adversaries.element, baselines.element),
    card("Rules", rules.element),
    messages,
    h("button.primary", "Open the contest"),
  );
}
