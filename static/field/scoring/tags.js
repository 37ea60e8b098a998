/** 0 for "not determined"; then green 1, yellow 2 and red 3. */
export const strictness = (tag) => ["green", "yellow", "red"].indexOf(tag) + 1;
