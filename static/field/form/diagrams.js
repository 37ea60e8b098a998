// Small drawings for the questions, 120 by 80, with the feature asked about picked out.

import { html } from "../../shared/view.js";
import { DAMAGE_DIAGRAMS } from "./damage-diagrams.js";
import { frame, ground, path } from "./shapes.js";

const block = (x, storeys, more) =>
  frame({ x, storeys, bays: 2, bay: 17, name: "frame other", ...more });
const ours = (x, storeys, more) => block(x, storeys, { name: "frame ours", ...more });
const tower = frame({ x: 30, bays: 3, storeys: 4 });
const plan = path("frame", "M18 12h84v56H18z");
const member = [path("frame", "M48 8h24v64H48z"), path("solid", "M30 3h60v6H30zM30 71h60v6H30z")];
const building = (lift) => frame({ x: 46, bays: 2, bay: 14, storeys: 3, storey: 11, lift });

const DIAGRAMS = {
  ...DAMAGE_DIAGRAMS,
  plan: [
    path("frame", "M26 8h44v22h36v30H26z"),
    path("hidden-part", "M26 8h80v52H26z"),
    path("mark", "M26 70h80m-5-4 5 4-5 4M16 60V8m-4 5 4-5 4 5"),
    html`
      <text x="110" y="74">x</text>
      <text x="3" y="18">y</text>
    `,
  ],
  "failure_mode.flexure": [member, path("mark", "M48 16h16M72 24H60M72 64H56M48 56h12")],
  "failure_mode.flexure_shear": [member, path("mark", "M48 16h8l14 16M72 64h-8L50 48")],
  "failure_mode.shear": [member, path("mark", "M50 18l20 44M70 18L50 62")],
  critical_level: [
    frame({ x: 30, bays: 3, storeys: 3, lift: 24, name: "frame other" }),
    path("mark", "M30 50v24M50 50v24M70 50v24M90 50v24M8 62h14m-5-4 5 4-5 4"),
    ground,
  ],
  torsion: [
    plan,
    path("solid", "M18 12h22v6H24v44h16v6H18z"),
    path("dots", "M60 18h.1M60 62h.1M96 18h.1M96 40h.1M96 62h.1"),
    path("mark", "M74 30a14 14 0 1 0 3 16m-8 1 8-2 3 8"),
  ],
  slab_discontinuity: [plan, path("opening", "M44 24h36v32H44zl36 32m0-32L44 56")],
  vertical_discontinuity: [
    frame({ x: 30, bays: 3, storeys: 3, lift: 18 }),
    path("line", "M30 56v18M70 56v18M90 56v18"),
    path("mark", "M50 11v45m-5 5 10 9m0-9-10 9"),
    ground,
  ],
  mass_irregularity: [
    frame({ x: 30, bays: 3, storeys: 3 }),
    path("feature", "M64 8h26v21H64z"),
    ground,
  ],
  corrosion: [
    path("frame other", "M42 4h36v70H42z"),
    path("opening", "M46 26l12-5 16 6-2 24-13 6-13-7z"),
    path("mark", "M53 25v28M67 25v28M48 33h24M48 45h24"),
    ground,
  ],
  heavy_facade: [tower, path("feature", "M91 14h8v13h-8zM91 29h8v13h-8zM91 44h8v13h-8z"), ground],
  unequal_levels: [
    frame({ x: 22, bays: 2, storeys: 4 }),
    path("frame", "M62 74V21h40v53z"),
    path("mark", "M62 21h40M62 36h40M62 51h40M62 66h40"),
    ground,
  ],
  mezzanine_share: [
    frame({ x: 30, bays: 3, storeys: 2, lift: 34 }),
    path("frame", "M30 74V40h60v34z"),
    path("mark", "M30 57h26v17"),
    ground,
  ],
  short_columns: [
    path("frame", "M14 14h92v60H14z"),
    path("frame other", "M14 34h92v40H14z"),
    path("solid", "M10 8h100v8H10zM14 34h7v40h-7zM56 34h8v40h-8zM99 34h7v40h-7z"),
    path("feature", "M14 16h7v18h-7zM56 16h8v18h-8zM99 16h7v18h-7z"),
    ground,
  ],
  overhang: [
    tower,
    path("feature", "M90 14h14v45H90zM30 14H16v45h14z"),
    path("line", "M16 29h88M16 44h88"),
    ground,
  ],
  pounding: [
    ours(24, 4),
    block(61, 3, { storey: 17 }),
    path("mark", "M62 18l5-7M66 20l9-3"),
    ground,
  ],
  "type.end_of_row": [block(7, 3), block(43, 3), ours(79, 3), ground],
  "type.unequal": [ours(12, 4), block(48, 3, { bays: 3, bay: 20 }), ground],
  "type.low_next_to_high": [ours(25, 2), block(61, 5, { storey: 14 }), ground],
  "type.identical": [ours(25, 4), block(61, 4), ground],
  "eccentric.true": [
    path("frame ours", "M16 8h43v40H16z"),
    path("frame other", "M61 32h43v40H61z"),
    path("dots", "M37 28h.1M83 52h.1"),
  ],
  "eccentric.false": [
    path("frame ours", "M16 20h43v40H16z"),
    path("frame other", "M61 20h43v40H61z"),
    path("dots", "M37 40h.1M83 40h.1"),
  ],
  "slabs_level.true": [ours(25, 3, { storey: 20 }), block(61, 3, { storey: 20 }), ground],
  "slabs_level.false": [
    ours(25, 3, { storey: 20 }),
    block(61, 1, { storey: 10 }),
    block(61, 3, { storey: 20, lift: 10 }),
    ground,
  ],
  "foundation.isolated": [
    frame({ x: 24, bays: 2, bay: 36, storeys: 1, storey: 28, lift: 34 }),
    path("line", "M24 40v20M60 40v20M96 40v20"),
    path("feature", "M14 60h20v8H14zM50 60h20v8H50zM86 60h20v8H86z"),
  ],
  "foundation.isolated_tied": [
    frame({ x: 24, bays: 2, bay: 36, storeys: 1, storey: 28, lift: 34 }),
    path("line", "M24 40v20M60 40v20M96 40v20"),
    path("feature", "M14 60h20v8H14zM50 60h20v8H50zM86 60h20v8H86zM24 54h72v4H24z"),
  ],
  "foundation.strip": [
    path("feature", "M10 66l12-12h78L88 66zM24 46l12-12h78l-12 12z"),
    path("line", "M28 60V26M55 60V26M82 60V26M42 40V8M69 40V8M96 40V8"),
  ],
  "foundation.raft": [
    path("feature", "M6 68l30-36h80L86 68z"),
    path("line", "M28 60V26M55 60V26M82 60V26M42 40V8M69 40V8M96 40V8"),
  ],
  "topography.flat": [building(0), ground],
  "topography.slope": [building(18), path("earth", "M2 78V74l44-18h28l44-26v48z")],
  "topography.hilltop": [building(36), path("earth", "M2 78l40-40h36l40 40z")],
};

const hasDiagram = (name) => name in DIAGRAMS;

export const Diagram = ({ name }) =>
  hasDiagram(name) &&
  html`<svg class="diagram" viewBox="0 0 120 80" aria-hidden="true">${DIAGRAMS[name]}</svg>`;
