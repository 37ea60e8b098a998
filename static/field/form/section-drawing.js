// A column's cross-section to scale, from whatever is known of it so far.

import { _ } from "../../shared/i18n.js";
import { html } from "../../shared/view.js";

const BOX = 200;

const spread = (count, from, to) =>
  Array.from(
    { length: count },
    (_unused, index) => from + ((to - from) * index) / (count - 1 || 1),
  );

/** Each bar's centre, in mm from the section's centre. */
function barCentres(halfX, halfY, { bars_along_x: alongX = 0, bars_along_y: alongY = 0 }) {
  const onFacesAlongX = spread(alongX, -halfX, halfX).flatMap((x) => [
    [x, -halfY],
    [x, halfY],
  ]);
  const ys = spread(alongY, -halfY, halfY);
  const onFacesAlongY = (alongX ? ys.slice(1, -1) : ys).flatMap((y) => [
    [-halfX, y],
    [halfX, y],
  ]);
  return [...onFacesAlongX, ...onFacesAlongY];
}

function Steel({ sizeX, sizeY, steel }) {
  const { cover_mm: cover = 0, tie_diameter_mm: tie = 0, bar_diameter_mm: bar = 0 } = steel;
  const [tieX, tieY] = [sizeX, sizeY].map((size) => Math.max(0, size / 2 - cover - tie / 2));
  const [barX, barY] = [tieX, tieY].map((half) => Math.max(0, half - tie / 2 - bar / 2));
  const inner = (legs, half) => spread(legs ?? 0, -half, half).slice(1, -1);
  const legs = [
    ...inner(steel.tie_legs_x, barY).map((y) => `M${-tieX} ${y + (bar + tie) / 2}H${tieX}`),
    ...inner(steel.tie_legs_y, barX).map((x) => `M${x + (bar + tie) / 2} ${-tieY}V${tieY}`),
  ];
  const hook = Math.min(6 * tie, tieX, tieY);
  if (steel.hook_deg === 135) {
    legs.push(
      `M${bar + tie - tieX} ${-tieY}l${hook} ${hook}M${-tieX} ${bar + tie - tieY}l${hook} ${hook}`,
    );
  }
  return html`
    ${
      tie > 0 &&
      html`
        <g class="ties" stroke-width=${tie}>
          <rect x=${-tieX} y=${-tieY} width=${2 * tieX} height=${2 * tieY} rx=${(bar + tie) / 2} />
          <path d=${legs.join("")} />
        </g>
      `
    }
    ${
      bar > 0 &&
      barCentres(barX, barY, steel).map(([x, y]) => html`<circle cx=${x} cy=${y} r=${bar / 2} />`)
    }
  `;
}

export function SectionDrawing({ member }) {
  const { size_x_mm: sizeX, size_y_mm: sizeY, reinforcement = {} } = member;
  if (!sizeX || !sizeY) {
    return html`
      <p class="section-drawing unsized">${_("Enter both sizes to see the section.")}</p>
    `;
  }
  const scale = BOX / Math.max(sizeX, sizeY);
  const [halfX, halfY] = [(sizeX * scale) / 2, (sizeY * scale) / 2];
  return html`
    <svg
      class="section-drawing"
      viewBox="-135 -110 250 245"
      role="img"
      aria-label=${_("The section to scale: {x} mm along x by {y} mm along y.", {
        x: sizeX,
        y: sizeY,
      })}
    >
      <rect class="concrete" x=${-halfX} y=${-halfY} width=${2 * halfX} height=${2 * halfY} />
      <g transform="scale(${scale})">
        <${Steel} sizeX=${sizeX} sizeY=${sizeY} steel=${reinforcement} />
      </g>
      <text y=${halfY + 22}>${`x: ${sizeX} mm`}</text>
      <text transform="rotate(-90)" y=${-halfX - 12}>${`y: ${sizeY} mm`}</text>
    </svg>
  `;
}
