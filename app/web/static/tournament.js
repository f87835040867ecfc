// One tournament: live progress, standings and a heat map.
import { download, events, get, isOpen, pause, remove } from "./api.js";
import { action } from "./controls.js";
import { badge, card, facts, fill, gameLink, h, notice } from "./dom.js";
import { heatMap } from "./heat-map.js";
import { adversaryLabels, tellApart } from "./labels.js";
import { column, mainColumn, minorColumn, table } from "./table.js";
import { count, counted, objectiveText, progressText, ratioText, timeText } from "./words.js";

export async function tournamentPage({ id, me, signal, reload }) {
  let tournament = await get(`tournaments/${id}`);
  const messages = h("div");
  const showAdversary = await adversaryLabels(tournament.adversaries);
  const live = h("div", overview(tournament, showAdversary));
  if (!isOpen(tournament)) {
    const csv = action("Results as CSV", messages, () => download(`tournaments/${id}/results.csv`, "results.csv"));
    return [live, h("div.actions", csv, h("a.button", { href: `#/games?tournament=${id}` }, "All its games")), messages];
  }
  (async () => {
    try {
      for await (tournament of events(`tournaments/${id}/events`, signal)) {
        if (isOpen(tournament)) fill(live, overview(tournament, showAdversary));
      }
    } catch {
      // The page was left, or the server went away; the reload below finds out which.
    }
    if (isOpen(tournament)) await pause(2);
    reload();
  })();
  const mayCancel = me.admin || me.name === tournament.owner;
  return [live, mayCancel && action("Cancel", messages, () => remove(`tournaments/${id}`)), messages];
}

function overview(tournament, showAdversary) {
  const { name, owner, created, status, progress, seed, standings, unplayable } = tournament;
  const objectives = [...new Set(standings.map((standing) => standing.objective))];
  return [
    h("div.title", h("h1", name ?? "Tournament"), badge(status)),
    facts(progressText(progress), seed !== null && `seed ${seed}`, owner && `by ${owner}`, timeText(created)),
    isOpen(tournament) && [
      h("progress", { max: progress.total, value: progress.done, "aria-label": "Games played" }),
      notice("Adversaries, seeds and games stay hidden until the end, so that no bot can look ahead."),
    ],
    remarks(tournament),
    objectives.map((objective) => {
      const [ranked, cells] = [standings, tournament.cells].map((all) => all.filter((one) => one.objective === objective));
      return [
        card(`Standings: ${objectiveText(objective)}`, standingsTable(ranked)),
        cells.length > 0 && card(`Worst ratio: ${objectiveText(objective)}`, heatMap(tournament, cells, showAdversary)),
      ];
    }),
    unplayable.length > 0 &&
      h(
        "details.card",
        h("summary", `${counted(unplayable.length, "pair")} cannot play`),
        h("ul", unplayable.map((pair) => h("li", `${pair.algorithm} against `, showAdversary(pair.adversary), `: ${pair.reason}.`))),
      ),
  ];
}

function remarks({ adversaries, detail, false_claims, undecided_claims, warnings }) {
  const readings = new Set(adversaries.map(({ reading }) => reading).filter(Boolean));
  return [
    [...readings].map((reading) => h("p.reading", h("b", "Read "), reading)),
    detail && h("p.problem", detail),
    false_claims > 0 && h("p.problem", `A claimed bound is false in ${counted(false_claims, "game")}: see the CSV.`),
    undecided_claims > 0 && notice(`Games with an undecided claim: ${count(undecided_claims)}. See the CSV.`),
    warnings.map(notice),
  ];
}

/** A figure over all of an algorithm's games, and that of its ranked games if they differ. */
function overall(standing, link, text) {
  const all = standing.overall ?? standing;
  return [gameLink(link(all), text(all)), text(all) !== text(standing) && h("small", `ranked: ${text(standing)}`)];
}

function standingsTable(standings) {
  const show = tellApart(standings.map(({ algorithm }) => algorithm));
  const columns = [
    column("Rank", (s) => s.rank ?? "–"),
    mainColumn("Algorithm", (s) => show(s.algorithm)),
    column("Mean", (s) => [ratioText(s.mean), s.forfeits > 0 && s.mean && h("small", `of ${count(s.finished)} finished`)]),
    minorColumn("95% CI", (s) => ratioText(s.confidence)),
    column("Worst", (s) => overall(s, (games) => games.worst?.link, (games) => ratioText(games.worst?.ratio))),
    minorColumn("Forfeits", (s) => overall(s, (games) => games.forfeit_link, (games) => count(games.forfeits))),
    minorColumn("Games", (s) => [count(s.games), s.left_out > 0 && h("small", `${count(s.left_out)} more not ranked`)]),
    minorColumn("ms/move", (s) => (s.seconds_per_move === null ? "–" : (1000 * s.seconds_per_move).toFixed(2))),
  ];
  return table(columns, standings);
}
