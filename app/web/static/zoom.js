// Zooms and pans views together: by buttons, keys, Ctrl and the wheel, a pinch or a drag.
import { button, onKey } from "./controls.js";
import { h } from "./dom.js";

const STEP = 1.6;

export function zoomControls(views, signal) {
  const viewports = views.map(({ viewport }) => viewport);
  let zoom = 1;

  /** The point under `anchor`, by default the middle of the first view, stays where it is. */
  function zoomTo(wanted, viewport = viewports[0], anchor = middleOf(viewport)) {
    const sheet = viewport.firstChild;
    const before = sheet.getBoundingClientRect();
    const most = views[0].mostZoom();
    zoom = Math.max(1, Math.min(most, wanted));
    for (const each of viewports) {
      each.style.setProperty("--zoom", zoom);
      each.classList.toggle("zoomed", zoom > 1);
    }
    const after = sheet.getBoundingClientRect();
    viewport.scrollLeft += after.left + ((anchor.x - before.left) / before.width) * after.width - anchor.x;
    viewport.scrollTop += after.top + ((anchor.y - before.top) / before.height) * after.height - anchor.y;
    // Not `disabled`, which would take the focus from a button that was just pressed.
    zoomIn.ariaDisabled = zoom === most;
    zoomOut.ariaDisabled = whole.ariaDisabled = zoom === 1;
    return true;
  }

  for (const viewport of viewports) {
    listenForGestures(viewport, (factor, anchor) => zoomTo(zoom * factor, viewport, anchor));
    listenForDrags(viewport);
  }
  scrollTogether(viewports);
  onKey(signal, (key) => {
    const wanted = { "+": zoom * STEP, "=": zoom * STEP, "-": zoom / STEP, 0: 1 }[key];
    return wanted !== undefined && zoomTo(wanted);
  });
  const zoomOut = button("−", () => zoomTo(zoom / STEP), { "aria-label": "Zoom out", "aria-disabled": "true" });
  const zoomIn = button("+", () => zoomTo(zoom * STEP), { "aria-label": "Zoom in" });
  const whole = button("Fit", () => zoomTo(1), { "aria-disabled": "true" });
  return h("div.zoom", { role: "group", "aria-label": "Zoom" }, zoomOut, zoomIn, whole);
}

function middleOf(viewport) {
  const { left, top, width, height } = viewport.getBoundingClientRect();
  return { x: left + width / 2, y: top + height / 2 };
}

/** A trackpad's pinch arrives as the wheel with Ctrl. The wheel alone still scrolls the page. */
function listenForGestures(viewport, zoomBy) {
  const onWheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 100), { x: event.clientX, y: event.clientY });
  };
  let span = null;
  const onTouch = (event) => {
    const [one, other] = event.touches;
    const before = span;
    span = event.touches.length === 2 ? Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY) : null;
    if (!before || !span) return;
    if (event.cancelable) event.preventDefault();
    zoomBy(span / before, { x: (one.clientX + other.clientX) / 2, y: (one.clientY + other.clientY) / 2 });
  };
  viewport.addEventListener("wheel", onWheel, { passive: false });
  for (const type of ["touchstart", "touchmove", "touchend"]) viewport.addEventListener(type, onTouch, { passive: false });
}

/** A finger scrolls by itself, and a mouse does so here. A drag is no click. */
function listenForDrags(viewport) {
  let start = null;
  let dragged = false;
  viewport.addEventListener("pointerdown", (event) => {
    const isScrollbar = event.target === viewport;
    dragged = false;
    start = isScrollbar ? null : { x: event.clientX, y: event.clientY, left: viewport.scrollLeft, top: viewport.scrollTop };
  });
  viewport.addEventListener("pointermove", (event) => {
    if (!start || event.pointerType !== "mouse" || event.buttons !== 1 || !viewport.matches(".zoomed")) return;
    const [across, down] = [event.clientX - start.x, event.clientY - start.y];
    dragged ||= Math.hypot(across, down) > 5;
    if (dragged) viewport.scrollTo(start.left - across, start.top - down);
  });
  viewport.addEventListener("click", (event) => dragged && event.stopImmediatePropagation(), { capture: true });
}

function scrollTogether(viewports) {
  // A view that was moved from here must not move the others back.
  const following = new Set();
  for (const leader of viewports) {
    leader.addEventListener("scroll", () => {
      if (following.delete(leader)) return;
      for (const other of viewports) {
        const [left, top] = [other.scrollLeft, other.scrollTop];
        other.scrollTo(leader.scrollLeft, leader.scrollTop);
        if (other.scrollLeft !== left || other.scrollTop !== top) following.add(other);
      }
    });
  }
}
