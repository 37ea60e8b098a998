/** Whether a method or rule is for this kind of structure, as scoring/structures.py lists them. */
export const applies = (method, structure, rules) =>
  rules.structures[method].includes(structure ?? "rc");
