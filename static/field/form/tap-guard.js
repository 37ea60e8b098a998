// The second tap of a double tap must not land on what the first one brought up.

import { useLayoutEffect } from "../../shared/view.js";

const GUARD_MS = 450;
const MOUSE_REACH_PX = 24;

let lastTap = null;
let shield = null;
addEventListener("pointerdown", (event) => (lastTap = event), true);
addEventListener("keydown", () => (lastTap = null), true);

/** Cover the screen for a moment. A finger comes down anywhere, a mouse where it was. */
export function guardTaps() {
  if (!lastTap || shield) return;
  const { clientX: x, clientY: y, pointerType, target } = lastTap;
  // A tab stays where it is, so tapping it again does no harm.
  if (target.closest("nav")?.contains(document.elementFromPoint(x, y))) return;
  const near = (at) => `${at - MOUSE_REACH_PX}px`;
  const side = `${2 * MOUSE_REACH_PX}px`;
  shield = Object.assign(document.createElement("div"), { className: "tap-guard" });
  Object.assign(
    shield.style,
    { position: "fixed", zIndex: 10_000, touchAction: "manipulation" },
    pointerType === "mouse"
      ? { left: near(x), top: near(y), width: side, height: side }
      : { inset: 0 },
  );
  shield.onmousedown = (event) => event.preventDefault();
  document.body.append(shield);
  setTimeout(() => {
    shield.remove();
    shield = null;
  }, GUARD_MS);
}

/** Take no taps for a moment whenever `shown` becomes something new. */
export const useTapGuard = (shown) => useLayoutEffect(() => void (shown && guardTaps()), [shown]);
