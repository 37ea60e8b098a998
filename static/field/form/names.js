// What storeys, rows, cells and paths are called on the screen.

import { N_, _ } from "../../shared/i18n.js";
import { numberOf } from "./numbers.js";
import { memberSpec } from "./place.js";
import { UNSEEN, sharedMember } from "./rows.js";
import { choiceOf, specAt } from "./schema.js";
import { materialOf } from "./structure.js";

const ROW_NAMES = {
  column: { both: N_("Columns"), x: N_("Columns along x"), y: N_("Columns along y") },
  wall: { x: N_("Walls along x"), y: N_("Walls along y") },
  beam: { both: N_("Beams"), x: N_("Beams along x"), y: N_("Beams along y") },
  infill: { x: N_("Infill along x"), y: N_("Infill along y") },
};

const BEARING_WALLS = { x: N_("Bearing walls along x"), y: N_("Bearing walls along y") };
const BRACED_BAYS = {
  x: N_("Braced bays or walls along x"),
  y: N_("Braced bays or walls along y"),
};
const WALL_NAMES = { masonry: BEARING_WALLS, timber: BRACED_BAYS, steel: BRACED_BAYS };

export const joined = (...parts) => parts.filter(Boolean).join(" · ");

export function storeyName(level) {
  if (level === 1) return _("Ground storey");
  return level < 0 ? _("Basement {level}", { level: -level }) : _("Storey {level}", { level });
}

export function rowName(form, { member: { kind, direction = "both" } }) {
  const names = (kind === "wall" && WALL_NAMES[materialOf(form)]) || ROW_NAMES[kind];
  return _(names[direction]);
}

export const typeName = (type) => type.name?.trim() || `C${type.id}`;

/** What tells this row from others of its kind. */
export function rowTraits(form, row) {
  const types = form.draft.column_types;
  const member = sharedMember(row, types);
  const { fields } = memberSpec(form);
  const type = types.find(({ id }) => id === row.column_type);
  const [x, y] = [member.size_x_mm, member.size_y_mm].map(numberOf);
  const labelOf = (key) => member[key] && _(choiceOf(fields[key], member[key]).label);
  const size = x && y && `${x} × ${y} mm`;
  const traits = [member.label, type && typeName(type), size];
  return joined(...traits, labelOf("failure_mode"), labelOf("boundary_columns"));
}

export const rowTitle = (form, row) => joined(rowName(form, row), rowTraits(form, row));

/** A cell's name, and its criteria for this kind of member. */
export function cellMeaning(form, cell, kind) {
  if (cell === UNSEEN) {
    return { name: _("Not seen"), criteria: _("It is there, but hidden or out of reach.") };
  }
  const { damage } = memberSpec(form).fields;
  const { label, help } = choiceOf(damage, cell);
  const criteria = damage.variants?.[materialOf(form, kind)]?.help[cell] ?? help;
  return { name: _(label), criteria: _(criteria) };
}

const titleAt = (spec, path) => path.length > 0 && _(specAt(spec, path)?.title ?? "");

function storeyTrail(form, path) {
  const [index, key, rowIndex, part, ...rest] = path;
  const storey = form.draft.storeys[index];
  if (!storey) return [_("Members")];
  const row = key === "rows" && storey.rows[rowIndex];
  if (!row) return [storeyName(storey.level), key && titleAt(form.spec, ["storeys", 0, key])];
  if (part === "expected") return [storeyName(storey.level), rowTitle(form, row), _("Total")];
  const field =
    part === "counts"
      ? cellMeaning(form, rest[0]).name
      : titleAt(memberSpec(form), part === "described" ? rest.slice(1) : rest);
  return [storeyName(storey.level), rowTitle(form, row), field];
}

/** A path in the draft, in words. */
export function pathName(form, [root, ...path]) {
  let trail = [_(form.recordSpec.fields[root]?.title ?? "")];
  if (root === "survey") trail = [titleAt(form.spec, path)];
  if (root === "storeys") trail = storeyTrail(form, path);
  if (root === "column_types") {
    const type = form.draft.column_types[path[0]];
    trail = [type && typeName(type), titleAt(memberSpec(form), path.slice(1))];
  }
  return trail.filter(Boolean).join(" › ");
}
