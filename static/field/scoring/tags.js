/** @import { Tag } from "./types.js" */

/**
 * 0 for "not determined"; then green 1, yellow 2 and red 3.
 * @type {(tag: Tag | null | undefined) => number}
 */
export const strictness = (tag) => (tag ? ["green", "yellow", "red"].indexOf(tag) + 1 : 0);
