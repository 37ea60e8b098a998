// A placard is one page whatever it has to say: each box's type shrinks until its words fit.
const STEP = 0.94;
const SMALLEST_PX = 6;

const overflows = (box) =>
  box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;

function fit() {
  let boxes = [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll("[data-fit]"))];
  // Every box is measured before any is changed, so a batch costs one layout a round.
  while ((boxes = boxes.filter(overflows)).length) {
    const sizes = boxes.map((box) => parseFloat(getComputedStyle(box).fontSize) * STEP);
    boxes.forEach((box, index) => (box.style.fontSize = `${sizes[index]}px`));
    boxes = boxes.filter((_box, index) => sizes[index] > SMALLEST_PX);
  }
}

fit();
window.addEventListener("load", fit);
window.addEventListener("beforeprint", fit);
