// The types of the scoring, for the type checker. A survey's are those of scoring/survey, and the
// rules' are those of scoring/rules.py.

/**
 * @typedef {"green" | "yellow" | "red"} Tag
 * @typedef {"x" | "y"} Axis
 * @typedef {"column" | "wall" | "beam" | "infill"} Kind
 * @typedef {"0" | "I" | "II" | "III" | "IV" | "V"} DamageClass
 * @typedef {"flexure" | "flexure_shear" | "shear"} Mode
 * @typedef {"slight" | "minor" | "moderate" | "severe" | "collapse"} DamageLevel
 * @typedef {"high_risk" | "detailed_study" | "low_risk"} Band
 * @typedef {"rc" | "masonry" | "steel" | "timber" | "other"} Structure
 * @typedef {"r_index" | "p25" | "detailed" | "aftershock" | "concrete_cracks" | "fracture_cracks"
 *   | "widespread_damage"} Method
 * @typedef {"collapse" | "leaning" | "structural" | "falling" | "ground" | "neighbour" | "other"
 *   | "connections" | "out_of_plane" | "racking" | "foundation_shift" | "buckling"} Hazard
 * @typedef {"none" | "moderate" | "severe"} Severity
 * @typedef {"printed" | "projected"} Resultant
 * @typedef {[low: number, high: number]} Limits
 */

/**
 * @typedef {Record<"clear_height_mm" | "concrete_mpa" | "axial_load_kn" | "cover_mm"
 *   | "bar_diameter_mm" | `bars_along_${Axis}` | "bar_yield_mpa" | "tie_diameter_mm"
 *   | "tie_spacing_mm" | `tie_legs_${Axis}` | "tie_yield_mpa", number>} Reinforcement
 *
 * @typedef {object} Member
 * @property {Kind} kind
 * @property {number} count
 * @property {Axis | "both"} direction
 * @property {number} boundary_columns
 * @property {Mode} [failure_mode]
 * @property {DamageClass} [damage]
 * @property {{flexural_mm?: number | null, shear_mm?: number | null}} [cracks]
 * @property {string[]} [signs]
 * @property {number} [size_x_mm]
 * @property {number} [size_y_mm]
 * @property {number} [strength_kn]
 * @property {number} [ductility_index]
 * @property {Partial<Reinforcement>} [reinforcement]
 *
 * @typedef {Member & Record<`size_${Axis}_mm`, number>} SizedMember
 * @typedef {{level: number, height_m?: number, weight_kn?: number, members: Member[]}} Storey
 * @typedef {Omit<Storey, "members"> & {members: SizedMember[]}} SizedStorey Beams may lack sizes.
 * @typedef {Partial<Record<Hazard, Severity>> & {tilt_rad?: number, settlement_m?: number}} Hazards
 * @typedef {{reduction_table: string, p25_resultant: Resultant}} Options
 */

/**
 * @typedef {"torsion" | "slab_discontinuity" | "vertical_discontinuity" | "mass_irregularity"
 *   | "corrosion" | "heavy_facade" | "unequal_levels"} Irregularity
 *
 * @typedef {object} P25Features
 * @property {"none" | {share: number, height_ratio: number}} short_columns
 * @property {"none" | {facades: number, perimeter_beams: boolean}} overhang
 * @property {"none" | {type: string, eccentric: boolean, slabs_level: boolean}} pounding
 *
 * @typedef {P25Features
 *   & Record<Irregularity | "soil" | "foundation" | "liquefaction" | "topography", string>
 *   & Record<"mezzanine_share" | "tie_spacing_mm" | "foundation_depth_m" | "groundwater_depth_m"
 *     | "ground_acceleration_g" | "importance" | "live_load_share", number>
 * } BestAnswers The questions that have a best answer.
 *
 * @typedef {Partial<BestAnswers> & {critical_level: number, angle_deg: number,
 *   concrete_mpa?: number, beam_width_mm?: number, beam_depth_mm?: number}} P25Answers
 * @typedef {P25Answers & BestAnswers} FilledAnswers
 */

/**
 * @typedef {Record<string, unknown>} Json A survey or a part of one, before its defaults are filled.
 *
 * @typedef {object} Survey
 * @property {Structure} structure
 * @property {"full" | "exterior" | "none"} access
 * @property {Hazards} hazards
 * @property {Storey[]} storeys
 * @property {Options} options
 * @property {number} [storey_count]
 * @property {number} [height_m]
 * @property {number} [plan_x_m]
 * @property {number} [plan_y_m]
 * @property {number} [damage_grade]
 * @property {{tag?: Tag | null, reason?: string | null}} [judgement]
 * @property {P25Answers} [p25]
 * @property {{sds_g?: number | null, sd1_g?: number | null}} [site]
 * @property {{irregularity?: number | null}} [seismic_index]
 * @property {{period_s?: number | null}} [aftershock]
 */

/**
 * @typedef {{name: string, version: number} & Record<`tilt_${"yellow" | "red"}_rad`
 *   | `settlement_${"yellow" | "red"}_m` | `class_iv_${"yellow" | "red"}_share` | "yellows_for_red"
 *   | "green_coverage" | `r_${"slight" | "minor" | "moderate"}_from`
 *   | `p25_${"detailed_study" | "low_risk"}_from`, number>} Policy
 *
 * @typedef {Record<string, Record<Mode, Record<DamageClass, number>>>} Factors η, by kind of member.
 *
 * @typedef {object} DamageTables
 * @property {Record<"I" | "II" | "III", number>} crack_limits_mm
 * @property {Record<"I" | "II" | "III" | "IV", number>} burland_limits_mm
 * @property {number} serious_shear_crack_mm
 * @property {number} wide_shear_crack_mm
 * @property {Record<string, DamageClass>} sign_classes
 *
 * @typedef {object} RTables
 * @property {Record<string, Factors>} reduction_tables
 * @property {number[]} wall_weights
 * @property {Mode} fallback_mode
 * @property {Mode[]} brittle_first
 * @property {number} min_coverage
 *
 * @typedef {{wall_shear_stress_mpa: number[]} & Record<"column_shear_stress_mpa" | "short_column_f"
 *   | "brittle_f" | "ductile_f", number>} PreciseTables
 *
 * @typedef {Record<"infill_stiffness_ratio" | "max_score" | "max_height_m" | "min_height_m"
 *     | "max_angle_deg" | "mezzanine_share_limit" | "short_column_height_limit"
 *     | "soil_movement_depth_limit_m" | "lowest_score_weight", number>
 *   & Record<"mezzanine_factors" | "foundation_depth_factors" | "short_column_share_limits"
 *     | "weights", number[]>
 *   & Record<`${"foundation" | "liquefaction"}_depth_limits_m`, Limits>
 *   & Record<`${"soil" | "foundation" | "topography"}_factors`, Record<string, number>>
 *   & Record<`${"overhang" | "liquefaction" | "soil_movement"}_scores`, Record<string, number[]>>
 *   & {irregularity_factors: Record<Irregularity, Record<string, number>>,
 *     short_column_scores: number[][], pounding_scores: Record<string, number[][]>,
 *     best_answers: BestAnswers, best_details: Record<keyof P25Features, Json>,
 *     building_fields: string[]}} P25Tables
 *
 * @typedef {object} TagTables
 * @property {Hazard[]} required_hazards
 * @property {Record<Hazard, Partial<Record<Severity, Tag>>>} hazard_tags
 * @property {Record<Kind, Record<DamageClass, Tag>>} member_tags
 * @property {DamageLevel[]} damage_levels
 * @property {Record<Severity, DamageLevel>} structural_levels
 * @property {Record<DamageLevel, Record<Band, Tag>>} level_tags
 * @property {Partial<Record<number, Tag>>} grade_tags
 * @property {number} widespread_share
 * @property {Record<"II" | "III", Tag>} widespread_tags
 * @property {number} full_access_share
 * @property {Record<string, string[]>} combining
 * @property {number} min_listed_members
 *
 * @typedef {object} Plausibility
 * @property {Limits} usual_storey_height_m
 * @property {Record<keyof P25Answers, Limits>} usual_p25_values
 * @property {Record<Exclude<Kind, "beam">, number>} min_usual_side_mm
 *
 * @typedef {object} Rules
 * @property {Policy} policy
 * @property {Record<Method, Structure[]>} structures
 * @property {DamageTables} damage
 * @property {RTables} r_index
 * @property {PreciseTables} precise_r
 * @property {P25Tables} p25
 * @property {TagTables} tag
 * @property {Record<`advice_by_${"level" | "reason" | "band"}`, Partial<Record<string, string>>>} advice
 * @property {Plausibility} plausibility
 * @property {{damage_level: Record<DamageLevel, string>, band: Record<Band, string>,
 *   failure_mode: Record<Mode, string>}} labels
 * @property {Record<string, string>} messages
 *
 * @typedef {{properties: Record<string, {title: string, default?: unknown}>}} PartSchema
 * @typedef {PartSchema & {$defs: Record<string, PartSchema>}} Schema
 * @typedef {{schema: Schema, rules: Rules, options: Options}} Definition
 */

/**
 * @typedef {{mode: Mode, strengthKn: number, ductility: number}} Behaviour
 *
 * @typedef {object} Cell Like members of one storey.
 * @property {Kind} kind
 * @property {Axis | "both"} direction
 * @property {number} weight
 * @property {Behaviour} x
 * @property {Behaviour} y
 * @property {DamageClass | null} damage
 * @property {boolean} wideShearCrack
 * @property {number} count
 *
 * @typedef {{level: number, cells: Cell[], listed: number, rated: number, coverage: number}} Tally
 * @typedef {{value: number, storey: number, direction: Axis, damage_level: DamageLevel}} StoreyR
 * @typedef {StoreyR & {coverage: number, upper_bound: boolean}} CoveredR
 * @typedef {CoveredR & {storeys: CoveredR[]}} RIndex
 * @typedef {{band: Band} & Record<"value" | `p${1 | 2 | 3 | 4 | 5 | 6 | 7}` | "alpha" | "beta", number>} P25Variant
 * @typedef {P25Variant & {resultants: Record<Resultant, P25Variant>, fromGround: boolean}} P25Score
 *
 * @typedef {object} Evidence
 * @property {Survey} survey
 * @property {Tally[]} tallies
 * @property {RIndex | null} r
 * @property {StoreyR | null} precise
 * @property {StoreyR | null} worsePrecise
 * @property {(P25Score & {isBound: boolean}) | null} p25
 * @property {DamageLevel | null} level
 *
 * @typedef {Record<string, string | number | string[]>} Params
 * @typedef {{code: string, message: string, params: Params}} Finding
 * @typedef {Finding & {fields: string[]}} FieldFinding
 * @typedef {[code: string, tag: Tag, params?: Params]} Reason
 * @typedef {[code: string, fields: string[], params?: Params]} Gap
 * @typedef {[code: string, params?: Params, path?: string]} Warning
 */

export {};
