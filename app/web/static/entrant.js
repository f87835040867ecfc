// One entrant's history in a contest, with the games of each entry.
import { get, poll } from "./api.js";
import { badge, fill, gameLink, h, notice, problem, stat } from "./dom.js";
import { adversaryLabels } from "./labels.js";
import { entrantName, maySeeGames, rankOf, underWay } from "./leaderboard.js";
import { column, mainColumn, minorColumn, table } from "./table.js";
import { count, counted, meanText, ratioText, timeText } from "./words.js";

export async function entrantPage({ id, query, me, signal, reload }) {
  const entrant = query.get("entrant") ?? me.name;
  const history = async () => {
    const { items } = await get(`contests/${id}/entries?${new URLSearchParams(entrant ? { entrant } : {})}`);
    return items.filter((entry) => entry.entrant === entrant);
  };
  const [contest, entries] = await Promise.all([get(`contests/${id}`), history()]);
  const standing = contest.standings.find((one) => one.entrant === entrant);
  const showAdversary = await adversaryLabels(contest.adversaries ?? []);
  const visible = maySeeGames(contest, entrant, me);
  const progress = h("div", entries[0]?.status === "playing" && underWay(entries[0].progress));
  const connection = h("p.notice", { role: "status" });
  if (contest.status !== "closed") {
    poll(signal, connection, async () => {
      const [last] = await history();
      if (last?.id !== entries[0]?.id || last?.status !== entries[0]?.status) reload();
      else if (last?.status === "playing") fill(progress, underWay(last.progress));
      return true;
    });
  }
  const entryCard = (entry) => {
    const counts = entry.id === standing?.entry;
    if (entry.status === "playing") return h("section.card", headline(entry, counts), progress);
    return visible ? withGames(entry, counts, showAdversary) : h("section.card", headline(entry, counts));
  };
  return [
    h("p.crumb", h("a", { href: `#/contests/${id}` }, `← ${contest.name}`)),
    h("div.title", h("h1", entrantName(standing ?? { entrant })), standing?.baseline && badge("baseline")),
    connection,
    standing?.entry && scores(standing, contest),
    !visible && notice("Until the contest closes, these games are shown only to their entrant and to admins."),
    entries.length > 0 ? entries.map(entryCard) : h("p.quiet", "No entries yet."),
  ];
}

function scores(standing, { standings, max_entries, games_per_entry }) {
  const { mean, margin, forfeits, entries } = standing;
  return h(
    "div.stats",
    stat("Rank", rankOf(standing), `of ${count(standings.filter(({ rank }) => rank !== null).length)}`),
    stat("Mean ratio", meanText(mean), margin !== null && `± ${margin.toFixed(3)}, at 95%`),
    stat("Forfeits", count(forfeits), `of ${counted(games_per_entry, "game")}`),
    stat("Entries", count(entries), max_entries && `of at most ${count(max_entries)}`),
  );
}

function headline({ number, status, algorithm, created, mean, worst, forfeits }, counts) {
  const score = status === "playing" ? [] : [mean && `mean ${meanText(mean)}`, worst && `worst ${meanText(worst)}`, counted(forfeits, "forfeit")];
  const line = [algorithm, ...score, timeText(created)].filter(Boolean).join(" · ");
  return [h("b", `Entry ${number}`), " ", badge(status), " ", counts && badge("counts"), h("small.about", line)];
}

/** The games are fetched when the entry is first unfolded. */
function withGames(entry, counts, showAdversary) {
  const content = h("div", h("p.quiet", "Loading…"));
  const ontoggle = async ({ target }) => {
    if (!target.open || content.querySelector("table")) return;
    const loading = get(`entries/${entry.id}`).then(({ games }) => gamesTable(games, showAdversary));
    fill(content, await loading.catch((error) => problem(error.message)));
  };
  return h("details.card.entry-games", { open: counts, ontoggle }, h("summary", headline(entry, counts)), content);
}

function gamesTable(games, showAdversary) {
  const bracket = (lower, upper) => (lower === null ? null : ratioText({ lower, upper }));
  const title = (game) => [
    gameLink(game.link, `Game ${game.number}`),
    game.adversary && [" ", showAdversary(game.adversary)],
    game.failure && h("small", game.failure),
  ];
  const columns = [
    mainColumn("Game", title),
    column("Ratio", (game) => bracket(game.ratio_lower, game.ratio_upper) ?? badge(game.status)),
    minorColumn("Cost", (game) => (game.cost === null ? null : count(game.cost))),
    minorColumn("Optimum", (game) => bracket(game.optimum_lower, game.optimum_upper)),
    minorColumn("Repetition", (game) => game.repetition),
  ];
  return table(columns, games.map((game, at) => ({ ...game, number: at + 1 })));
}
