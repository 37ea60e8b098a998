// What the server's pushover would lack, so that an engineer learns it before leaving the building.

import { _ } from "../../shared/i18n.js";
import { withDefaults } from "./defaults.js";
import { SIZES, missingValues } from "./section.js";
import { AXES, isVertical } from "./tally.js";

/** @import { Definition, Json, Member, Storey, Survey } from "./types.js" */
/** @typedef {{message: string, fields: string[], params: {storey?: number}}} Need */

/** @type {(message: string, field: string, storey?: number) => Need} */
const need = (message, field, storey) => ({ message, fields: [field], params: { storey } });

/** @type {(member: Member) => string[]} */
function missingOf(member) {
  if (member.kind === "column") return missingValues(member);
  if (member.kind !== "wall" || member.strength_kn) return [];
  return SIZES.filter((key) => !member[key]);
}

/** @type {(storey: Storey, path: string) => Generator<Need>} */
function* storeyNeeds({ level: storey, members, height_m: heightM }, path) {
  const directions = members.filter(isVertical).map(({ direction }) => direction);
  if (!directions.includes("both") && !AXES.every((axis) => directions.includes(axis))) {
    const message = _("Storey {storey} needs columns or walls in both directions.", { storey });
    yield need(message, `${path}.members`, storey);
  }
  if (!heightM) yield need(_("Storey {storey} needs its height.", { storey }), `${path}.height_m`);
  const sentences = {
    column: _("Each column on storey {storey} needs a column type with every value.", { storey }),
    wall: _("Each wall on storey {storey} needs both its sizes.", { storey }),
  };
  for (const [kind, message] of Object.entries(sentences)) {
    const row = members.findIndex((member) => member.kind === kind && missingOf(member).length);
    if (row >= 0) yield need(message, `${path}.members[${row}].${missingOf(members[row])[0]}`);
  }
}

/** @type {(survey: Survey, aboveGround: Storey[]) => Generator<Need>} */
function* buildingNeeds(survey, aboveGround) {
  const { storey_count: count, plan_x_m: planX, plan_y_m: planY } = survey;
  if (!count || aboveGround.some(({ level }) => level > count)) {
    yield need(_("It needs the number of storeys, with all that are listed."), "storey_count");
  }
  /** @type {(level: number) => boolean} */
  const isListed = (level) => aboveGround.some((storey) => storey.level === level);
  const absent = Array.from({ length: count ?? 1 }, (_unused, index) => index + 1).filter(
    (level) => !isListed(level),
  );
  if (absent.length) {
    const message = _("It needs the members of these storeys: {storeys}.", {
      storeys: absent.join(", "),
    });
    yield need(message, "storeys", absent[0]);
  }
  if (!(planX && planY) && (absent.length || aboveGround.some((storey) => !storey.weight_kn))) {
    yield need(
      _("It needs the plan's size, or each floor's weight."),
      planX ? "plan_y_m" : "plan_x_m",
    );
  }
  const lacking = /** @type {const} */ (["sds_g", "sd1_g"]).find((key) => !survey.site?.[key]);
  if (lacking) yield need(_("It needs both of the site's accelerations."), `site.${lacking}`);
}

/** @type {(given: Json, definition: Definition) => Need[]} */
export function pushoverNeeds(given, definition) {
  const survey = withDefaults(given, definition);
  /** @type {(storey: Storey) => boolean} */
  const isAboveGround = ({ level }) => level > 0;
  return [
    ...buildingNeeds(survey, survey.storeys.filter(isAboveGround)),
    ...survey.storeys.flatMap((storey, index) =>
      isAboveGround(storey) ? [...storeyNeeds(storey, `storeys[${index}]`)] : [],
    ),
  ];
}
