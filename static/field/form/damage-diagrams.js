// Drawings of the hazards of masonry, timber and steel, and of each damage grade.

import { frame, ground, path } from "./shapes.js";

const HAZARDS = {
  connections: [
    path("frame", "M14 6h16v68H14z"),
    path("solid", "M30 36h14v4L30 52z"),
    path("feature", "M42 21l70 7-1 14-70-7z"),
    path("mark", "M30 27h4M56 11h24m-5-4 5 4-5 4"),
    ground,
  ],
  out_of_plane: [
    path("frame", "M14 74V30h58l-2 12 3 10-2 22z"),
    path("frame other", "M10 30L43 9l33 21z"),
    path("line", "M26 42h12v12H26zM48 74V50h12v24"),
    path("feature", "M72 74l15-46 9 3-14 43z"),
    path("mark", "M98 48h16m-5-4 5 4-5 4"),
    ground,
  ],
  racking: [
    path("hidden-part", "M26 74V46h60v28"),
    path("frame ours", "M26 74l14-28h60L86 74z"),
    path("frame", "M40 46V24h60v22zM36 24L70 6l34 18z"),
    path("line", "M52 30h10v10H52zM78 30h10v10H78zM56 74l10-20h12L68 74"),
    ground,
  ],
  foundation_shift: [
    path("solid", "M22 64h62v10H22z"),
    path("frame ours", "M42 63V30h62v33z"),
    path("frame", "M38 30L73 9l35 21z"),
    path("line", "M52 39h12v12H52zM80 63V40h12v23"),
    path("mark", "M14 50h20m-5-4 5 4-5 4"),
    ground,
  ],
  buckling: [
    path("solid", "M18 8h84v6H18zM18 14h6v60h-6zM96 14h6v60h-6z"),
    path("line", "M24 72L96 14"),
    path("mark", "M25 15l15 13c22-6 36 6 40 32l15 12"),
    ground,
  ],
};

const ROOF = "M24 30L60 8l36 22z";
const OPENINGS = "M36 38h11v11H36zM73 38h11v11H73zM54 74V54h12v20";
const chimney = path("frame", "M76 20V7h8v18");
const house = [
  path("frame", "M28 74V30h64v44z"),
  path("frame other", ROOF),
  path("line", OPENINGS),
];
const boards = path("fine other", "M28 34h64M28 53h64M28 60h26m12 0h26M28 67h26m12 0h26");
const flakes = path("feature", "M97 73l3-5 5 5zM14 73l3-4 4 4z");
const rubble = path("feature", "M12 73l10-10 9 2 10-12 12 5 9-7 14 9 9-3 10 9 7-1 6 8z");
const fine = (d) => path("fine", d);
const crack = (d) => path("mark", d);

const MASONRY = [
  [chimney, house],
  [chimney, house, fine("M47 49l4 4 1 4M73 38l-4-3-1-4")],
  [
    path("frame", "M76 20v-7l8 3v9"),
    house,
    fine("M47 49l5 5M73 38l-5-7M36 49l-6 9M84 49l6 10M47 38l6-6M73 49l-6 6"),
    flakes,
  ],
  [house, crack("M49 34l22 17M71 34L49 51M31 53l19 18M89 53L70 71"), flakes],
  [
    path("frame", "M28 74V30h34l5 12 9 4 3 12 13 6v10z"),
    path("frame other", "M24 30L60 8l8 12-6 10z"),
    path("line", "M36 38h11v11H36zM54 74V54h12v20M68 22l22 24"),
    crack("M31 53l19 18M50 33l12 17"),
    path("feature", "M78 73l8-13 9 3 6-3 12 13z"),
  ],
  [path("frame", "M28 74V46l7 4 4 12z"), rubble, path("line", "M56 56l24-14M70 42l18 16")],
];

const TIMBER = [
  [house, boards],
  [house, boards, fine("M47 49l4 3M73 38l-4-3")],
  [house, boards, crack("M31 57l16 7M73 64l16-7"), flakes],
  [
    path("frame ours", "M28 74l9-44h64l-9 44z"),
    path("frame other", "M33 30L69 8l36 22z"),
    path("line", "M44 38h11l-2 11H42zM81 38h11l-2 11H79zM54 74l4-20h12l-4 20"),
  ],
  [
    path("frame ours", "M18 74l24-34 62 10-22 24z"),
    path("frame other", "M37 39l40-17 32 29z"),
    path("line", "M44 74l12-16 12 2-11 14"),
    crack("M76 54l4 8 8 2"),
  ],
  [rubble, path("frame other", "M26 62l38-22 34 26z"), path("line", "M14 56l18 14M106 54L92 70")],
];

const block = frame({ x: 30, bays: 3, storeys: 3, storey: 20 });
const wrecked = [
  path("frame", "M30 74V14h40v60zM30 34h40M30 54h40M50 14v60"),
  path("line", "M70 14l20 18M70 34l21 14M70 54l20 10"),
  crack("M90 32l4 9-3 7M91 50l6 8-7 6M44 58l10 5-6 9"),
  path("feature", "M74 73l8-7 9 2 7-3 10 8z"),
];
const pancaked = [rubble, path("frame", "M24 56l68 8 1-5-68-8zM30 46l68 2v-5l-68-2z")];

const CONCRETE = [
  [block],
  [block, fine("M34 70l6-5 2-5M76 58l5 4 1 5")],
  [block, fine("M33 71l14-14M53 57l14 14M73 71l14-14M33 51l14-14M73 37l14 14"), flakes],
  [block, crack("M34 58l12 12m0-12L34 70M74 58l12 12m0-12L74 70M54 38l12 12m0-12L54 50"), flakes],
  wrecked,
  pancaked,
];

const braced = [block, path("line", "M50 34l20-20M50 54l20-20")];
const STEEL = [
  [braced, path("line", "M50 74l20-20")],
  [braced, path("line", "M50 74l20-20"), fine("M34 70l6-5 2-5M76 58l5 4 1 5")],
  [braced, crack("M50 74q7-13 20-20"), flakes],
  [block, crack("M50 74l3-15 17-5M50 54l16-4 4-16M86 50l8 8M26 58l8-8"), flakes],
  wrecked,
  pancaked,
];

const grades = Object.entries({ masonry: MASONRY, timber: TIMBER, rc: CONCRETE, steel: STEEL });

export const DAMAGE_DIAGRAMS = {
  ...HAZARDS,
  ...Object.fromEntries(
    grades.flatMap(([material, drawings]) =>
      drawings.map((drawing, grade) => [`grade.${material}.${grade}`, [drawing, ground]]),
    ),
  ),
};
