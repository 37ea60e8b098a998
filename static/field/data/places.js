// Positions and names: how far, which way, and whether two are the same.

import { N_, _ } from "../../shared/i18n.js";
import { searchKey } from "./search.js";
import { state, update } from "./state.js";

const EARTH_RADIUS_M = 6_371_000;
const DUPLICATE_M = 25;
const NAMESAKE_M = 500;
const DIRECTIONS = [
  N_("{distance} north"),
  N_("{distance} north-east"),
  N_("{distance} east"),
  N_("{distance} south-east"),
  N_("{distance} south"),
  N_("{distance} south-west"),
  N_("{distance} west"),
  N_("{distance} north-west"),
];

const radians = (degrees) => (degrees * Math.PI) / 180;

export const isPlaced = (place) => place?.latitude != null;

/** Metres north and east; flat, which is close enough within a town. */
function offsetM(from, to) {
  const turn = ((to.longitude - from.longitude + 540) % 360) - 180;
  const shrink = Math.cos(radians((from.latitude + to.latitude) / 2));
  return [radians(to.latitude - from.latitude), radians(turn) * shrink].map(
    (angle) => angle * EARTH_RADIUS_M,
  );
}

const distanceM = (from, to) =>
  isPlaced(from) && isPlaced(to) ? Math.hypot(...offsetM(from, to)) : Infinity;

export function wayTo(from, to) {
  const metres = distanceM(from, to);
  if (metres === Infinity) return "";
  const [north, east] = offsetM(from, to);
  const distance = metres < 1000 ? `${Math.round(metres)} m` : `${(metres / 1000).toFixed(1)} km`;
  return _(DIRECTIONS[(Math.round(Math.atan2(east, north) / (Math.PI / 4)) + 8) % 8], { distance });
}

export const nearestFirst = (buildings, from) =>
  buildings
    .map((building) => [distanceM(from, building), building])
    .sort(
      ([a, one], [b, other]) =>
        a - b || (one.name || one.address || "").localeCompare(other.name || other.address || ""),
    )
    .map(([, building]) => building);

export function likelyDuplicates(buildings, added) {
  const same = (a, b) => Boolean(a?.trim()) && searchKey(a) === searchKey(b ?? "");
  const isLikely = (building) => {
    const metres = distanceM(added, building);
    const isNamesake = same(added.name, building.name) || same(added.address, building.address);
    return metres <= DUPLICATE_M || (isNamesake && (metres <= NAMESAKE_M || metres === Infinity));
  };
  return nearestFirst(buildings.filter(isLikely), added);
}

let watch = null;

export function watchPosition() {
  if (watch !== null) navigator.geolocation.clearWatch(watch);
  const found = ({ coords: { latitude, longitude, accuracy } }) => {
    const position = { latitude, longitude, accuracyM: accuracy };
    // A list that reorders itself with every wobble of the fix moves under the finger.
    const isNews =
      distanceM(state.position, position) > 8 || accuracy < state.position.accuracyM / 2;
    if (isNews) update({ position });
  };
  watch =
    navigator.geolocation?.watchPosition(found, () => {}, {
      enableHighAccuracy: true,
      maximumAge: 15_000,
    }) ?? null;
}

/** Where the tablet is now, not where it last was. */
export const currentPosition = () =>
  new Promise((resolve, reject) => {
    const found = ({ coords: { latitude, longitude, accuracy } }) =>
      resolve({ latitude, longitude, accuracyM: accuracy });
    navigator.geolocation.getCurrentPosition(found, reject, {
      enableHighAccuracy: true,
      maximumAge: 15_000,
      timeout: 30_000,
    });
  });
