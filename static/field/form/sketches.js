// What each damage class looks like on a column. The words beside a sketch carry its meaning.

import { html } from "../../shared/view.js";

const WHOLE = "M14 6h20v44H14z";
const SPALLED = "M14 6h20v13l-3 4 1 5-2 4 4 5v13H14V38l4-5-2-5 2-4-4-5z";

const DRAWINGS = {
  0: html`<path class="concrete" d=${WHOLE} />`,
  I: html`
    <path class="concrete" d=${WHOLE} />
    <path class="crack hairline" d="M14 12l4 1 4-1M34 43l-4-1-4 1M14 45l5 1" />
  `,
  II: html`
    <path class="concrete" d=${WHOLE} />
    <path class="crack" d="M14 11l5 2 6-1M34 45l-5-2-6 1M18 21l4 5 3 1 5 7M34 14l-5 2" />
  `,
  III: html`
    <path class="concrete" d=${WHOLE} />
    <path class="crack wide" d="M16 14l6 9 2 5 8 13M32 14l-5 10-5 6-6 11" />
    <path class="broken" d="M14 44l5 2 2 4h-7zM34 6v7l-5-3-1-4z" />
  `,
  IV: html`
    <path class="concrete" d=${SPALLED} />
    <path class="broken" d="M15 20l8-3 10 3-2 8 2 9-9 3-9-3 2-9z" />
    <path class="bar" d="M19 18v21M29 18v21M17 24h14M17 32h14" />
    <path class="crack wide" d="M16 9l6 8M32 48l-6-8" />
  `,
  V: html`
    <path class="concrete" d="M14 11l20 2v9l-6 4-4-3-5 3-5-4zM14 50V40l5-3 5 3 5-3 5 3v10z" />
    <path class="broken" d="M20 28l5-2 4 4-3 5-6-1zM4 50l3-4 4 4zM37 50l4-5 4 5z" />
    <path class="bar buckled" d="M18 22c-13 6-13 13 0 18M30 23c13 5 13 12 0 17" />
  `,
  unseen: html`
    <path class="hidden-part" d=${WHOLE} />
    <path class="crack" d="M20 23a4 4 0 1 1 6 4c-2 1-2 2-2 5M24 36v1" />
  `,
};

export const Sketch = ({ cell }) => html`
  <svg class="sketch" viewBox="0 0 48 56" aria-hidden="true">
    <path class="slab" d=${cell === "V" ? "M5 5l38 3v5L5 10z" : "M5 1h38v5H5z"} />
    <path class="slab" d="M3 50h42v5H3z" />
    ${DRAWINGS[cell]}
  </svg>
`;
