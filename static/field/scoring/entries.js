/**
 * `Object.entries`, for a table whose type names all its keys.
 * @template {string} Key, Value
 * @param {Record<Key, Value>} table
 */
export const entriesOf = (table) => /** @type {[Key, Value][]} */ (Object.entries(table));
