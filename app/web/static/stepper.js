// Moves through a game's batches: by buttons, a slider, the keys or autoplay.
import { button, onKey, select } from "./controls.js";
import { fill, h } from "./dom.js";
import { count, counted } from "./words.js";

const SPEEDS = [["0.5", "½×"], ["1", "1×"], ["2", "2×"], ["4", "4×"]];
/** At normal speed, a step takes a second, or less so that the whole takes no longer than this. */
const LONGEST_SECONDS = 30;
const SHORTEST_PAUSE = 0.05;

/** `onStep(step)` is called for each change. `goToBatch` finds the last step up to that batch. */
export function stepper(steps, signal, onStep) {
  const last = steps.length - 1;
  const slider = h("input", { type: "range", max: last, "aria-label": "Batch", oninput: () => seek(+slider.value) });
  const status = h("span.step", { "aria-live": "polite" });
  const speed = select(SPEEDS, { "aria-label": "Speed" });
  const autoplay = button("Autoplay", toggle, { class: "autoplay", disabled: last === 0 });
  let [at, timer] = [last, null];

  function go(wanted) {
    slider.value = at = Math.max(0, Math.min(last, wanted));
    const { batch, size } = steps[at];
    slider.ariaValueText = `Batch ${count(batch)} of ${count(steps[last].batch)}`;
    fill(status, slider.ariaValueText, " ", h("small", counted(size, "vertex", "vertices")));
    onStep(steps[at]);
  }

  function seek(wanted) {
    stop();
    go(wanted);
    return true;
  }

  function playOn() {
    if (at === last) return stop();
    const seconds = Math.min(1, LONGEST_SECONDS / steps.length) / speed.value;
    const stride = Math.ceil(SHORTEST_PAUSE / seconds);
    const advance = () => {
      go(at + stride);
      playOn();
    };
    timer = setTimeout(advance, 1000 * seconds * stride);
  }

  function stop() {
    clearTimeout(timer);
    [timer, autoplay.textContent, status.ariaLive] = [null, "Autoplay", "polite"];
  }

  function toggle() {
    if (timer !== null) return stop();
    [autoplay.textContent, status.ariaLive] = ["Pause", "off"];
    if (at === last) go(0);
    playOn();
  }

  onKey(signal, (key, target) => {
    if (key === " " && !target.matches("button, a, summary")) {
      toggle();
      return true;
    }
    // In a figure that is zoomed, the arrow keys pan.
    const wanted = target.matches(".zoomed") ? undefined : { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: last }[key];
    return wanted !== undefined && seek(wanted);
  });
  signal.addEventListener("abort", stop);
  speed.value = "1";
  const arrow = (text, name, by) => button(text, () => seek(at + by), { "aria-label": name });
  const track = h("div.track", arrow("←", "Previous batch", -1), slider, arrow("→", "Next batch", 1));
  return {
    element: h("div.stepper", h("div.playing", autoplay, speed), track, status),
    goToBatch: (batch) => seek(steps.findLastIndex((step) => step.batch <= batch)),
  };
}
