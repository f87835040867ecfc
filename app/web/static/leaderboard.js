// The standings of a contest.
import { badge, gameLink, h } from "./dom.js";
import { column, mainColumn, minorColumn, table } from "./table.js";
import { count, meanText, progressText, ratioText } from "./words.js";

const MOST_COLUMNS = 6;

export const entrantAddress = (contest, entrant) => `#/contests/${contest}/entries?${new URLSearchParams({ entrant })}`;
export const maySeeGames = (contest, entrant, me) => contest.status === "closed" || me.admin || me.name === entrant;

/** On a server with no keys, the one entrant has no name. */
export const entrantName = ({ entrant, baseline }) => (baseline ? entrant.replace(/^baseline: /, "") : entrant || "anyone");

const isUnsettled = ({ rank_range }) => rank_range !== null && rank_range[0] !== rank_range[1];

/** Such as "3 (2–5)", where the intervals leave those places open. */
export function rankOf(standing) {
  if (!isUnsettled(standing)) return h("b", standing.rank ?? "–");
  const [best, worst] = standing.rank_range;
  const title = `The intervals leave open any place from ${best} to ${worst}`;
  return [h("b", standing.rank), " ", h("span.range", { title }, `(${best}–${worst})`)];
}

export function underWay(progress) {
  const bar = h("progress", { max: progress.total, value: progress.done, "aria-label": "Games played" });
  return h("div.under-way", bar, h("small", `playing: ${progressText(progress)}`));
}

export function leaderboard(contest, me) {
  const { standings } = contest;
  if (standings.length === 0) return h("p.quiet", "Nobody has entered", contest.status === "open" ? " yet." : ".");
  const isMine = ({ entrant }) => me.name !== "" && entrant === me.name;
  const entrant = (s) => [
    h("a", { href: entrantAddress(contest.id, s.entrant) }, entrantName(s)),
    [s.baseline && "baseline", isMine(s) && "you"].filter(Boolean).map((mark) => [" ", badge(mark)]),
    !s.baseline && s.algorithm && h("small", s.algorithm),
    s.playing && underWay(s.playing),
  ];
  const link = (s) => maySeeGames(contest, s.entrant, me) && s.worst_link;
  // The link is to a forfeit if there is one, and else to the worst ratio.
  const scored = (cell) => (s) => (s.rank === null ? null : cell(s));
  const adversaries = Math.max(...standings.map((s) => s.by_adversary.length));
  const against = (_, at) => minorColumn(`Adversary ${at + 1}`, scored((s) => meanText(s.by_adversary[at]?.mean)));
  const perAdversary = adversaries > 1 && adversaries <= MOST_COLUMNS ? Array.from({ length: adversaries }, against) : [];
  const columns = [
    column("Rank", rankOf),
    mainColumn("Entrant", entrant),
    column("Forfeits", scored((s) => gameLink(s.forfeits > 0 && link(s), count(s.forfeits)))),
    column("Mean", scored((s) => [h("b", meanText(s.mean)), s.margin !== null && [" ", h("span.range", `± ${s.margin.toFixed(3)}`)]])),
    ...perAdversary,
    minorColumn("Worst", scored((s) => gameLink(s.forfeits === 0 && link(s), meanText(s.worst)))),
    minorColumn("Entries", (s) => count(s.entries)),
  ];
  return [
    table(columns, standings, (s) => (s.baseline ? "of-baseline" : isMine(s) && "mine")),
    h(
      "small",
      "Fewest forfeits first, then the lowest mean of cost ÷ optimum, shown with its 95% interval. ",
      standings.some(({ mean }) => mean && mean.lower !== mean.upper) && "Where the optimum is not proved, the best coloring known stands for it. ",
      perAdversary.length > 0 && contest.status !== "closed" && "The adversaries are named at the close. ",
      adversaries > MOST_COLUMNS && "standings.csv has the mean against each adversary. ",
      standings.some(isUnsettled) && "Entrants play different instances: after a rank stand the places that the 95% intervals leave open. ",
      contest.repetitions === 1 && "With one repetition there are no intervals. ",
      standings.some((s) => s.playing && s.rank !== null) && "While an entry is under way, the one before it counts.",
    ),
    contest.resolution && h("small", contest.resolution.summary),
  ];
}
