// One contest: its handout, its live leaderboard, and its grades.
import { download, get, poll, remove } from "./api.js";
import { action } from "./controls.js";
import { badge, card, facts, h, notice, refill } from "./dom.js";
import { howToEnter, samples, statement } from "./handout.js";
import { adversaryLabels } from "./labels.js";
import { leaderboard } from "./leaderboard.js";
import { counted, objectiveText, timeText } from "./words.js";

// By contest. They name adversaries, so they are shown once, and only to whoever opened it.
export const warningsAtOpening = new Map();

export async function contestPage({ id, me, signal, reload }) {
  let contest = await get(`contests/${id}`);
  const { status } = contest;
  const warnings = warningsAtOpening.get(id) ?? [];
  warningsAtOpening.delete(id);
  const board = h("div", leaderboard(contest, me));
  const connection = h("p.notice", { role: "status" });
  if (status !== "closed") {
    poll(signal, connection, async () => {
      const now = await get(`contests/${id}`);
      if (now.status !== status) reload();
      else if (JSON.stringify(now) !== JSON.stringify(contest)) refill(board, leaderboard((contest = now), me));
      return true;
    });
  }
  const handout = status === "open" && [samples(contest), howToEnter(contest, me)];
  // A class's leaderboard is long, and whoever has yet to enter needs the handout first.
  const isNewcomer = !me.admin && !contest.standings.some(({ entrant }) => entrant === me.name);
  return [
    h("div.title", h("h1", contest.name), badge(status)),
    terms(contest),
    warnings.map(notice),
    status === "closing" && notice("No new entry can begin. The contest closes once those under way have ended."),
    connection,
    status === "open" && statement(contest),
    isNewcomer && handout,
    card(status === "closed" ? "Final standings" : "Leaderboard", board),
    status === "closed" && (await adversaries(contest)),
    status === "open" ? !isNewcomer && handout : statement(contest),
    actions(contest, me, reload),
  ];
}

function terms({ status, objective, games_per_entry, move_seconds, max_entries, closes_at, owner }) {
  return facts(
    status === "open" && (closes_at ? `Closes ${timeText(closes_at)}` : "Open until an admin closes it"),
    `${counted(games_per_entry, "game")} an entry`,
    objectiveText(objective),
    `${move_seconds} s a move`,
    max_entries && `at most ${counted(max_entries, "entry", "entries")} each`,
    owner && `by ${owner}`,
  );
}

async function adversaries(contest) {
  const show = await adversaryLabels(contest.adversaries);
  return card(
    "Adversaries",
    h("p.quiet", `Each entry played ${counted(contest.repetitions, "game")} against each.`),
    h("ol.adversaries", contest.adversaries.map(({ label }) => h("li", show(label)))),
  );
}

const WAYS_TO_CLOSE = {
  open: ["Close the contest", "Close this contest for good? No new entry can begin. Those under way may finish."],
  closing: ["Close it now", "Abandon the entries that are under way? They forfeit the games that they have not finished."],
};

function actions({ id, status }, me, reload) {
  const messages = h("div");
  const save = (name) => action(name, messages, () => download(`contests/${id}/${name}`, name));
  const [title, question] = WAYS_TO_CLOSE[status] ?? [];
  const close = async () => {
    if (!confirm(question)) return;
    // To close a contest that began closing meanwhile would abandon entries, which was not asked.
    if ((await get(`contests/${id}`)).status === status) await remove(`contests/${id}`);
    await reload({ scroll: 0 });
  };
  const hasResults = me.admin || status === "closed";
  return [
    h("div.actions", save("standings.csv"), hasResults && save("results.csv"), me.admin && title && action(title, messages, close)),
    h(
      "p",
      h("small", "standings.csv has a row for each entrant. results.csv has one for each game that counts", hasResults ? "." : ", and comes at the close."),
    ),
    messages,
  ];
}
