// Chooses, of the server's ticks on a schedule, those that have room at the present zoom.
import { shape } from "./dom.js";

const LETTER = 6.4;
const [UPPER_LINE, LOWER_LINE] = [12, 28];

/** A tick has a `label`. Where the labels are times, the first tick of each day has the `day`. */
export function readTicks(svg, fraction) {
  return [...svg.querySelectorAll(".axis line")].map((line) => {
    const label = line.nextSibling;
    const day = label.nextSibling?.localName === "text" ? label.nextSibling.textContent : null;
    return { at: fraction(line.getAttribute("x1")), label: label.textContent, day };
  });
}

/** The `labels` to draw between `left` and `right`, and the `places` of their lines. */
export function ticksInSight(ticks, x, left, right) {
  const all = ticks.map(({ at, label, day }) => ({ place: x(at), text: label, day }));
  const days = all.filter(({ day }) => day).map(({ place, day }) => ({ place, text: day }));
  // The first day may have begun before the schedule, so the second sets the rhythm.
  const [, second, third] = all.flatMap(({ day }, index) => (day ? [index] : []));
  const stride = strideFor(all, third - second);
  const [lower, upper] = stride ? [everyNth(all, stride, second ?? 0), days] : [everyNth(days, strideFor(days), 1), []];
  const within = ({ place }) => place >= left - 1 && place <= right;
  const marks = lower.filter(within);
  const fitting = marks.filter(({ place, text }) => place + widthOf(text) / 2 <= right + 4);
  // With no tick in sight, the one that has passed still says where we are.
  const above = pinned(upper.length > 0 || fitting.length > 0 ? upper : lower, left).filter(within);
  const centered = ({ place, text }) => place - widthOf(text) / 2;
  return {
    places: marks.map(({ place }) => place),
    labels: [
      ...apart(above, ({ place, text }) => Math.min(place, right - widthOf(text)), UPPER_LINE, "text.day"),
      ...apart(fitting, centered, LOWER_LINE, "text"),
    ],
  };
}

const widthOf = (text) => LETTER * text.length;
const everyNth = (marks, stride, first) => marks.filter((_, index) => (index - first) % stride === 0);

/** The least step that leaves the labels room, and that divides a day. Null if a day is too short. */
function strideFor(marks, perDay) {
  if (marks.length < 2) return 1;
  const gap = (marks.at(-1).place - marks[0].place) / (marks.length - 1);
  const least = Math.ceil((Math.max(...marks.map(({ text }) => widthOf(text))) + 22) / gap);
  if (!perDay) return least;
  for (let stride = least; stride <= perDay / 2; stride++) if (perDay % stride === 0) return stride;
  return null;
}

/** The last mark that has scrolled out stays at the left edge, until the next one needs its place. */
function pinned(marks, left) {
  const passed = marks.findLast(({ place }) => place <= left);
  const coming = marks.filter(({ place }) => place > left);
  const hasRoom = passed && !(coming[0]?.place < left + widthOf(passed.text) + 8);
  return hasRoom ? [{ ...passed, place: left }, ...coming] : coming;
}

/** Labels on one line, but for any that would run into the one before. */
function apart(marks, startOf, y, selector) {
  let free = -Infinity;
  return marks.flatMap((mark) => {
    const start = startOf(mark);
    if (start < free) return [];
    free = start + widthOf(mark.text) + 6;
    return [shape(selector, { x: start + widthOf(mark.text) / 2, y }, mark.text)];
  });
}
