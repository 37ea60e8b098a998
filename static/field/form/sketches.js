// What each damage class looks like in each material. The words beside a sketch carry its meaning.

import { html } from "../../shared/view.js";

const WHOLE = "M14 6h20v44H14z";
const SPALLED = "M14 6h20v13l-3 4 1 5-2 4 4 5v13H14V38l4-5-2-5 2-4-4-5z";

const CONCRETE = {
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
};

const wall = html`
  <path class="brick" d="M6 6h36v44H6z" />
  <path
    class="joints"
    d="M6 15h36M6 24h36M6 33h36M6 42h36M18 6v9m12-9v9M12 15v9m12-9v9m12-9v9M18 24v9m12-9v9M12 33v9m12-9v9m12-9v9M18 42v8m12-8v8"
  />
`;
const MASONRY = {
  0: wall,
  I: [wall, html`<path class="crack fine" d="M30 6v9h-6v5" />`],
  II: [wall, html`<path class="crack" d="M30 6v9l-2 5 2 6-1 7M6 42h14" />`],
  III: [wall, html`<path class="crack wide" d="M12 10v14h6v9h6v9h6v8" />`],
  IV: [
    wall,
    html`
      <path class="gap" d="M9 6h4l1 9h6v9h16v9h-4v9h5v8h-4l-1-5h-7v-9h-7v-8h-4v-9H9z" />
      <path class="broken" d="M40 50l2-5 5 2v3z" />
    `,
  ],
  V: html`
    <path class="brick" d="M6 10l14 1-2 9 5 4-5 9 3 8-3 9H6zM33 50l2-12 7-5v17z" />
    <path class="joints" d="M6 24h15M6 33h12M6 42h14M12 24v9" />
    <path class="broken" d="M20 50l3-7 6 2 2 5zM29 30l7-3 2 4-7 3zM31 17l6 2-1 4-6-2z" />
  `,
};

const post = html`
  <path class="wood" d="M16 6h16v44H16z" />
  <path class="joints" d="M20 6v16m0 8v20M28 6v30m0 6v8" />
`;
const TIMBER = {
  0: post,
  I: [post, html`<path class="crack fine" d="M24 6v9l1 4" />`],
  II: [post, html`<path class="crack" d="M24 6v10l1 6-1 8" />`],
  III: [post, html`<path class="crack wide" d="M23 6l1 14 3 9 4 11" />`],
  IV: [post, html`<path class="gap" d="M21 6h5l1 14 5 4v9l-6-2-2 12-1-18z" />`],
  V: html`
    <path class="wood" d="M15 11l15 1 7 14-6-3v7l-5-5-3 6zM16 50l5-16 4 4 3-7 3 8 5-3-4 14z" />
  `,
};

const section = html`<path class="steel" d="M15 6h18v44H15zM18 6v44M30 6v44" />`;
const bent = (by) => html`
  <path
    class="steel"
    d="M15 6h18q${by} 22 0 44H15q${by} -22 0 -44zM18 6q${by} 22 0 44M30 6q${by} 22 0 44"
  />
`;
const STEEL = {
  0: section,
  I: [section, html`<path class="crack fine" d="M21 40l3 3M24 38l3 3M21 45l3 2" />`],
  II: bent(6),
  III: [bent(4), html`<path class="crack wide" d="M15 45l5-2 4 2M34 13l3 3-3 3" />`],
  IV: html`
    <path class="steel" d="M15 6h18v14l9 8-9 8v14H15V36l7-8-7-8zM18 6v14l7 8-7 8v14" />
  `,
  V: html`
    <path class="steel" d="M15 11l18 1 9 13-7 1-3 5-8-1zM15 50l-5-11 7-3 5 2 6-4 5 16z" />
  `,
};

const DRAWINGS = { rc: CONCRETE, masonry: MASONRY, timber: TIMBER, steel: STEEL };
const NOT_SEEN = html`
  <path class="hidden-part" d=${WHOLE} />
  <path class="crack" d="M20 23a4 4 0 1 1 6 4c-2 1-2 2-2 5M24 36v1" />
`;

export const Sketch = ({ cell, material }) => html`
  <svg class="sketch" viewBox="0 0 48 56" aria-hidden="true">
    <path class="slab" d=${cell === "V" ? "M5 5l38 3v5L5 10z" : "M5 1h38v5H5z"} />
    <path class="slab" d="M3 50h42v5H3z" />
    ${DRAWINGS[material][cell] ?? NOT_SEEN}
  </svg>
`;
