// Numbers, times and rules as text.

export const count = (number) => number.toLocaleString("en-US");
export const counted = (number, one, many = `${one}s`) => `${count(number)} ${number === 1 ? one : many}`;
export const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const listed = (items) => new Intl.ListFormat("en-GB").format(items.map(String));
export const batchesText = (batches) => (batches === "online" ? "online" : `${batches} batches`);
export const objectiveText = (objective) => (objective === "sum" ? "sum of colors" : "largest color");
export const progressText = ({ done, total }) => `${count(done)} of ${counted(total, "game")}`;

const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** In the reader's own zone. Null where the time is not known, as for what release 1 stored. */
export const timeText = (time) => (time ? MOMENT.format(new Date(time)) : null);

/** The end of a ratio's bracket by which a contest ranks. */
export const meanText = (ratio) => ratio?.lower.toFixed(3) ?? "–";

/** A bracket is rounded outward, so that it never looks tighter than it is. */
export function ratioText(ratio, digits = 3) {
  if (!ratio) return "–";
  const text = (number) => number.toLocaleString("en-US", { maximumFractionDigits: digits });
  if (ratio.lower === ratio.upper) return text(ratio.lower);
  const scale = 10 ** digits;
  return `${text(Math.floor(ratio.lower * scale + 1e-9) / scale)}–${text(Math.ceil(ratio.upper * scale - 1e-9) / scale)}`;
}
