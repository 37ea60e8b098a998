// Plain JSON, changed by copying. A path is a list of keys and indices.

import { isTyped } from "./numbers.js";

/** Under these keys even an empty object is an answer: "yes", with the details not given. */
const ANSWERS_WHEN_EMPTY = ["short_columns", "overhang", "pounding", "aftershock"];

export const isBranch = (value) => typeof value === "object" && value !== null && !isTyped(value);

export const getIn = (tree, path) => path.reduce((node, key) => node?.[key], tree);

/** A copy with this value at the path; undefined removes the key, or the item from its list. */
export function setIn(tree, path, value) {
  const [key, ...rest] = path;
  const child = rest.length ? setIn(tree?.[key], rest, value) : value;
  if (Array.isArray(tree)) {
    return [...tree.slice(0, key), ...(child === undefined ? [] : [child]), ...tree.slice(key + 1)];
  }
  const copy = { ...(isBranch(tree) ? tree : {}), [key]: child };
  if (child === undefined) delete copy[key];
  return copy;
}

/** A copy with each leaf passed through `convert`, and without whatever is then empty. */
export function pruned(tree, convert = (leaf) => leaf) {
  if (!isBranch(tree)) return convert(tree) ?? undefined;
  const entries = Object.entries(tree)
    .map(([key, child]) => {
      const isKept = ANSWERS_WHEN_EMPTY.includes(key) && isBranch(child);
      return [key, pruned(child, convert) ?? (isKept ? {} : undefined)];
    })
    .filter(([, child]) => child !== undefined && child !== "");
  if (!entries.length) return undefined;
  return Array.isArray(tree) ? entries.map(([, child]) => child) : Object.fromEntries(entries);
}

export const pick = (object, keys) =>
  Object.fromEntries(keys.filter((key) => object?.[key] != null).map((key) => [key, object[key]]));

export const omit = (object, keys) =>
  Object.fromEntries(Object.entries(object ?? {}).filter(([key]) => !keys.includes(key)));

export const startsWith = (path, prefix) => prefix.every((key, index) => key === path[index]);

export const samePath = (a, b) => a.length === b.length && startsWith(a, b);
