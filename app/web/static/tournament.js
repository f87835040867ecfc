// One tournament: live progress, standings and a heat map.
import { download, events, get, isOpen, pause, remove } from "./api.js";
import { attempt, badge, count, fill, h, ratioText, row, table } from "./dom.js";

const gameLink = (link, ...content) => (link ? h("a", { href: `#/games/${link.split("/").pop()}` }, content) : content);

export async function tournamentPage({ id, signal, reload }) {
  let tournament = await get(`tournaments/${id}`);
  const messages = h("div");
  const action = (title, work) => h("button", { onclick: attempt(messages, work) }, title);
  const live = fill(h("div"), overview(tournament));
  if (!isOpen(tournament)) {
    const csv = action("Results as CSV", () => download(`tournaments/${id}/results.csv`, "results.csv"));
    return [live, h("div.actions", csv, h("a.button", { href: `#/games?tournament=${id}` }, "All its games")), messages];
  }
  (async () => {
    try {
      for await (tournament of events(`tournaments/${id}/events`, signal)) fill(live, overview(tournament));
    } catch {
      // The page was left, or the server went away; the reload below finds out which.
    }
    if (isOpen(tournament)) await pause(2);
    reload();
  })();
  return [live, action("Cancel", () => remove(`tournaments/${id}`)), messages];
}

function overview(tournament) {
  const { status, progress, seed, standings, false_claims, undecided_claims, warnings, detail } = tournament;
  const objectives = [...new Set(standings.map((standing) => standing.objective))];
  return [
    h("div.title", h("h1", "Tournament"), badge(status)),
    h("p.quiet", `${count(progress.done)} of ${count(progress.total)} games`, seed !== null && ` · seed ${seed}`),
    isOpen(tournament) && [
      h("progress", { max: progress.total, value: progress.done, "aria-label": "Games played" }),
      h("p.notice", "Adversaries, seeds and games stay hidden until the end, so that no bot can look ahead."),
    ],
    detail && h("p.problem", detail),
    false_claims > 0 && h("p.problem", `A claimed bound is false in ${count(false_claims)} games: see the CSV.`),
    undecided_claims > 0 && h("p.notice", `Games with an undecided claim: ${count(undecided_claims)}. See the CSV.`),
    warnings.map((warning) => h("p.notice", warning)),
    objectives.map((objective) => {
      const name = objective === "sum" ? "sum of colors" : "largest color";
      const cells = tournament.cells.filter((cell) => cell.objective === objective);
      return [
        h("section.card", h("h2", `Standings: ${name}`), standingsTable(standings.filter((s) => s.objective === objective))),
        cells.length > 0 && h("section.card", h("h2", `Worst ratio: ${name}`), heatMap(tournament, cells)),
      ];
    }),
    tournament.unplayable.length > 0 &&
      h(
        "details.card",
        h("summary", `${tournament.unplayable.length} pairs cannot play`),
        h("ul", tournament.unplayable.map((pair) => h("li", `${pair.algorithm} against ${pair.adversary}: ${pair.reason}.`))),
      ),
  ];
}

// A figure over all of an algorithm's games, and that of its ranked games if they differ.
function overall(standing, link, text) {
  const all = standing.overall ?? standing;
  return [gameLink(link(all), text(all)), text(all) !== text(standing) && h("small", `ranked: ${text(standing)}`)];
}

function standingsTable(standings) {
  const rows = standings.map((s) =>
    row(
      s.rank ?? "–",
      h("strong.name", s.algorithm),
      [ratioText(s.mean), s.forfeits > 0 && s.mean && h("small", `of ${count(s.finished)} finished`)],
      ratioText(s.confidence),
      overall(s, (games) => games.worst?.link, (games) => ratioText(games.worst?.ratio)),
      overall(s, (games) => games.forfeit_link, (games) => count(games.forfeits)),
      [count(s.games), s.left_out > 0 && h("small", `${count(s.left_out)} more not ranked`)],
      s.seconds_per_move === null ? "–" : (1000 * s.seconds_per_move).toFixed(2),
    ),
  );
  return table(["Rank", "Algorithm", "Mean", "95% CI", "Worst", "Forfeits", "Games", "ms/move"], rows);
}

function heatMap({ algorithms, unplayable }, cells) {
  const key = (adversary, algorithm) => JSON.stringify([adversary, algorithm]);
  const byPair = (items) => new Map(items.map((item) => [key(item.adversary, item.algorithm), item]));
  const [played, refused] = [byPair(cells), byPair(unplayable)];
  const top = cells.reduce((most, cell) => Math.max(most, cell.worst?.ratio.lower ?? 1), 1.001);

  function square(pair) {
    const cell = played.get(pair);
    if (!cell) return h("td.quiet", { title: refused.get(pair)?.reason }, refused.has(pair) ? "cannot play" : "–");
    const content = [
      ratioText(cell.worst?.ratio, 2),
      cell.forfeits > 0 && h("small", `${count(cell.forfeits)} forfeited`),
      cell.aborted > 0 && h("small", { title: cell.abort_reason }, `${count(cell.aborted)} aborted`),
    ];
    const element = h(cell.forfeits ? "td.lost" : "td", gameLink(cell.forfeit_link ?? cell.worst?.link, content));
    const heat = Math.log(cell.worst?.ratio.lower ?? 1) / Math.log(top);
    if (!cell.forfeits) element.style.background = `hsl(${42 - 22 * heat} 95% ${96 - 32 * heat}%)`;
    return element;
  }

  const rows = [...new Set(cells.map((cell) => cell.adversary))].map((adversary) =>
    h("tr", h("th", { scope: "row" }, adversary), algorithms.map(({ label }) => square(key(adversary, label)))),
  );
  const map = table(["", ...algorithms.map(({ label }) => label)], rows);
  map.classList.add("heat");
  return [map, h("small", "Each cell leads to its worst game.")];
}
