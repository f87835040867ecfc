// Shows the page that the address names. Each page is an async function that returns its content.
import { showAccount, signInForm } from "./account.js";
import { get, pause } from "./api.js";
import { attackPage } from "./attack.js";
import { contestPage } from "./contest.js";
import { fill, h, problem } from "./dom.js";
import { entrantPage } from "./entrant.js";
import { gamePage } from "./game.js";
import { contestsPage, gamesPage, tournamentsPage } from "./lists.js";
import { newContestPage } from "./new-contest.js";
import { firstPage, gameForm } from "./new-game.js";
import { newTournamentPage } from "./new-tournament.js";
import { tournamentPage } from "./tournament.js";
import { capitalized } from "./words.js";

const PAGES = [
  [/^\/attack$/, attackPage],
  [/^\/games\/(\w+)$/, gamePage],
  [/^\/games$/, gamesPage],
  [/^\/tournaments\/new$/, kept(newTournamentPage)],
  [/^\/tournaments\/(\w+)$/, tournamentPage],
  [/^\/tournaments$/, tournamentsPage],
  [/^\/contests\/new$/, kept(newContestPage)],
  [/^\/contests\/(\w+)\/entries$/, entrantPage],
  [/^\/contests\/(\w+)$/, contestPage],
  [/^\/contests$/, contestsPage],
  [/^/, firstPage(kept(gameForm))],
];
const main = document.querySelector("main");
const address = () => location.hash.slice(1).split(/\?(.*)/);
let visit = new AbortController();

/** A form is built once for each key, so coming back finds it as it was, with its files. */
function kept(page) {
  const built = new Map();
  return async (context) => {
    const who = JSON.stringify(context.me);
    if (!built.has(who)) built.set(who, await page(context));
    return built.get(who);
  };
}

/** With no `scroll`, the page stays where it is. */
async function show({ scroll } = {}) {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  const [path, query] = address();
  const [pattern, page] = PAGES.find(([candidate]) => candidate.test(path));
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.hash === `#/${path.split("/")[1] ?? ""}` ? "page" : null;
  }
  main.ariaBusy = "true";
  const reload = (options) => signal.aborted || show(options);
  /** Keep the page's state in its address, with no new step in the history. */
  const setQuery = (state) => {
    if (signal.aborted || address()[0] !== path) return;
    history.replaceState(history.state, "", `#${path}?${new URLSearchParams(state)}`.replace(/\?$/, ""));
  };
  let content;
  try {
    const me = await get("me");
    showAccount(me);
    content = await page({ id: path.match(pattern)[1], query: new URLSearchParams(query), me, signal, reload, setQuery });
  } catch (error) {
    if (signal.aborted) return;
    content = errorPage(error, () => reload({ scroll: 0 }));
  }
  if (signal.aborted) return;
  fill(main, content).ariaBusy = "false";
  document.title = `${main.querySelector("h1").textContent} · batchcolor`;
  if (scroll === undefined) return;
  (main.querySelector("[type=password]") ?? main).focus({ preventScroll: true });
  scrollTo(0, scroll);
}

function errorPage(error, retry) {
  if (error.status === 401) {
    showAccount(null);
    return signInForm(retry);
  }
  const passing = error.status === 503 || error.status === 429;
  if (passing) pause(2).then(retry);
  const title = error.status === 404 ? "Not found" : "This page cannot be shown";
  return [h("h1", title), problem(capitalized(error.message), passing && " This page keeps trying.")];
}

// A new page opens at its top, and one that the reader comes back to opens where it was left.
const leftAt = new Map();
let place;

function navigate() {
  leftAt.set(place, scrollY);
  place = history.state?.place ?? Math.random();
  history.replaceState({ place }, "");
  show({ scroll: leftAt.get(place) ?? 0 });
}

history.scrollRestoration = "manual";
addEventListener("hashchange", navigate);
addEventListener("keyrefused", () => show({ scroll: 0 }));
// Another tab has signed in or out.
addEventListener("storage", ({ key }) => key === "key" && show());
navigate();
