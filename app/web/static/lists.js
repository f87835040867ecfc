// The lists of games, tournaments and contests.
import { catalog } from "./api.js";
import { badge, h } from "./dom.js";
import { labelOf, tellApart } from "./labels.js";
import { choiceFilter, dayFilter, listing, textFilter } from "./listing.js";
import { column, mainColumn, minorColumn, table } from "./table.js";
import { count, progressText, ratioText, timeText } from "./words.js";

const ownerAndTimeFilters = () => [textFilter("owner", "Owner"), dayFilter("since", "Since"), dayFilter("before", "Before")];

/** On a server with no keys, nothing has an owner. */
const ownerAndTimeColumns = (items) => [
  items.some(({ owner }) => owner) && minorColumn("Owner", ({ owner }) => owner),
  minorColumn("Created", ({ created }) => timeText(created)),
];

export async function gamesPage(context) {
  const [adversaries, algorithms] = await Promise.all([catalog("adversaries"), catalog("algorithms")]);
  const filters = [
    choiceFilter("status", "Status", ["queued", "playing", "finished", "forfeited", "aborted"]),
    choiceFilter("adversary", "Adversary", adversaries.map(({ name }) => name)),
    textFilter("algorithm", "Algorithm"),
    choiceFilter("objective", "Objective", ["colors", "sum"]),
    ...ownerAndTimeFilters(),
  ];
  const tournament = context.query.get("tournament");
  return [
    h("h1", "Games"),
    tournament && h("p.quiet", "Those of ", h("a", { href: `#/tournaments/${encodeURIComponent(tournament)}` }, "one tournament"), "."),
    await listing("games", context, filters, (games) => gamesTable(games, adversaries, algorithms)),
  ];
}

function gamesTable(games, adversaries, algorithms) {
  const adversaryOf = ({ adversary, filename }) => (adversary ? labelOf(adversary, filename) : "hidden until the end");
  const algorithmOf = ({ algorithm }) => (algorithm ? labelOf(algorithm) : "posted moves");
  // A game on a file goes by the file's name, and has the parameters of `replay`.
  const replay = adversaries.find(({ name }) => name === "replay");
  const files = games.filter(({ filename }) => replay && filename).map(({ filename }) => ({ ...replay, name: filename }));
  const showAdversary = tellApart(games.map(adversaryOf), [...adversaries, ...files]);
  const showAlgorithm = tellApart(games.map(algorithmOf), algorithms);
  const columns = [
    mainColumn("Adversary", (game) => h("a", { href: `#/games/${game.id}` }, showAdversary(adversaryOf(game)))),
    mainColumn("Algorithm", (game) => showAlgorithm(algorithmOf(game))),
    column("Ratio", ({ result, status }) => (result ? ratioText(result.ratio) : badge(status))),
    minorColumn("Cost", ({ result }) => result && count(result.cost)),
    minorColumn("Optimum", ({ result }) => result && ratioText(result.optimum)),
    ...ownerAndTimeColumns(games),
  ];
  return table(columns, games);
}

export async function tournamentsPage(context) {
  const filters = [choiceFilter("status", "Status", ["playing", "finished", "cancelled", "aborted"]), ...ownerAndTimeFilters()];
  const title = ({ id, name, algorithms }) => [
    h("a", { href: `#/tournaments/${id}` }, name ?? `Tournament ${id.slice(0, 8)}`),
    h("small", algorithms.map(({ label }) => label).join(", ")),
  ];
  const columns = (tournaments) => [
    mainColumn("Tournament", title),
    column("Status", ({ status }) => badge(status)),
    minorColumn("Played", ({ progress }) => progressText(progress)),
    ...ownerAndTimeColumns(tournaments),
  ];
  return [
    h("div.title", h("h1", "Tournaments"), h("a.button.primary", { href: "#/tournaments/new" }, "New tournament")),
    await listing("tournaments", context, filters, (items) => table(columns(items), items)),
  ];
}

export async function contestsPage(context) {
  const columns = (contests) => [
    mainColumn("Contest", ({ id, name }) => h("a", { href: `#/contests/${id}` }, name)),
    column("Status", ({ status }) => badge(status)),
    minorColumn("Closing time", ({ closes_at }) => timeText(closes_at)),
    minorColumn("Games an entry", ({ games_per_entry }) => count(games_per_entry)),
    ...ownerAndTimeColumns(contests),
  ];
  const { admin } = context.me;
  return [
    h("div.title", h("h1", "Contests"), admin && h("a.button.primary", { href: "#/contests/new" }, "New contest")),
    h("p.lead", "Enter an algorithm from your own machine, and see where it ranks.", !admin && " An admin opens the contests."),
    await listing("contests", context, [], (items) => table(columns(items), items)),
  ];
}
