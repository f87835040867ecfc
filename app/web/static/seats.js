// Starts games, and remembers those that are played by hand in this browser.
import { post } from "./api.js";

/** Open a game and go to its page. `about` may have the `filename` and `reading` of its upload. */
export async function startGame(request, about) {
  goTo(await openGame(request, about));
}

export async function openGame(request, { filename, reading } = {}) {
  const game = await post("games?wait=2", request);
  if (game.token) {
    localStorage.setItem(`token ${game.id}`, game.token);
    // The server keeps these from a player until the end, but here the player chose them.
    remember(game.id, { filename, reading, adversary: request.adversary.name === "puzzle" ? request.adversary : null });
  }
  return game;
}

export const goTo = (game) => (location.hash = `#/games/${game.id}`);
export const postMove = (id, token, batch, colors) => post(`games/${id}/moves`, { batch, colors }, { "X-Game-Token": token });

const notesOn = (id) => JSON.parse(localStorage.getItem(`seat ${id}`));
export const remember = (id, notes) => localStorage.setItem(`seat ${id}`, JSON.stringify({ ...notesOn(id), ...notes }));

/** The token of an open game that this browser plays, with what was noted about it; or null. */
export function seatAt(id) {
  const token = localStorage.getItem(`token ${id}`);
  return token && { ...notesOn(id), token };
}

/** Once a game has ended, only this tab recalls that it was played here. Gives its notes, or null. */
export function leaveSeat(id) {
  if (seatAt(id)) sessionStorage.setItem(`seat ${id}`, JSON.stringify(notesOn(id) ?? {}));
  localStorage.removeItem(`token ${id}`);
  localStorage.removeItem(`seat ${id}`);
  return JSON.parse(sessionStorage.getItem(`seat ${id}`));
}
