// The time axis of a schedule, at the present zoom.
import { shape } from "./dom.js";

const LETTER = 6.4;
const [UPPER_LINE, LOWER_LINE] = [12, 28];

const widthOf = (text) => LETTER * text.length;

/**
 * The `labels` to draw between `left` and `right`, and the `places` of their lines.
 *
 * `axes` has ever finer ticks from the server, each set after the length that it needs. A tick is
 * [fraction, label, day]; where the labels are times, the first tick of each day has the day.
 */
export function axisInSight(axes, x, left, right) {
  const [, finest] = axes.findLast(([length]) => length <= x(1) - x(0)) ?? axes[0];
  const ticks = finest.map(([fraction, text, day]) => ({ place: x(fraction), text, day }));
  const within = ({ place }) => place >= left - 1 && place <= right;
  const labeled = ticks.filter(within).filter(({ place, text }) => place + widthOf(text) / 2 <= right + 4);
  let headings = ticks.filter(({ day }) => day).map(({ place, day }) => ({ place, text: day }));
  if (headings.length === 0 && labeled.length === 0) {
    // With no tick in sight, the one that has passed still says where we are.
    headings = ticks.filter(({ place }) => place < left).map(({ place, text }) => ({ place, text: `after ${text}` }));
  }
  return {
    places: ticks.filter(within).map(({ place }) => place),
    labels: [
      apart(pinned(headings, left).filter(within), ({ place, text }) => Math.min(place, right - widthOf(text)), UPPER_LINE, "text.day"),
      apart(labeled, ({ place, text }) => place - widthOf(text) / 2, LOWER_LINE, "text"),
    ],
  };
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
