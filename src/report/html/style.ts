/** The report's style sheet, for a screen and for A4 or Letter paper. */
export const STYLE = `
@page { margin: 14mm; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body {
  max-width: 792px; margin: 0 auto; padding: 24px; color: #1c2430; background: #fff;
  font: 13px/1.45 system-ui, "Segoe UI", Roboto, Arial, sans-serif;
  font-variant-numeric: tabular-nums;
}
@media print { body { padding: 0; max-width: 744px; zoom: 0.88; } }
header { border-bottom: 2px solid #1c2430; padding-bottom: 8px; margin-bottom: 14px; }
header p, figcaption p, footer, th, .headline dt { color: #566070; }
h1 { font-size: 21px; margin: 0; }
h2 { font-size: 14px; margin: 0 0 4px; break-after: avoid; }
p { margin: 0; }
h1, header p, td, li { overflow-wrap: anywhere; }
section, figure { margin: 0 0 16px; }
.columns > * { min-width: 0; }
figure, tr, .headline, .columns section { break-inside: avoid; }
figcaption { margin-bottom: 4px; }
figcaption p, footer { font-size: 11.5px; }
footer { border-top: 1px solid #d5d9e0; padding-top: 8px; }
.columns { display: grid; grid-auto-flow: column; grid-auto-columns: 1fr; gap: 16px; }
.columns.three { grid-auto-flow: row; grid-template-columns: repeat(3, 1fr); gap: 0 18px; }
.headline { display: flex; flex-wrap: wrap; gap: 8px 24px; align-items: center; margin: 0 0 14px; }
.headline dt { font-size: 11.5px; }
.headline dd { margin: 0; font-size: 18px; font-weight: 600; }
.verdict dd { padding: 2px 14px; border-radius: 4px; color: #fff; text-transform: uppercase; }
.pass dd { background: #17694a; }
.fail dd { background: #a3240f; }
.undecided dd { background: #7a5c00; }
.statement { border-left: 4px solid #a3240f; background: #fcefec; padding: 8px 12px; margin-bottom: 14px; font-size: 15px; font-weight: 600; }
.warnings { border-left: 4px solid #d9a400; background: #fdf8e7; padding: 6px 12px; }
.warnings ul { margin: 0; padding-left: 16px; }
table { border-collapse: collapse; width: 100%; }
th, td { padding: 2px 10px 2px 0; border-bottom: 1px solid #e6e9ee; text-align: left; vertical-align: top; }
th { font-weight: 400; white-space: nowrap; }
.fields th { width: 1%; }
.list { font-size: 12px; }
.list td { overflow-wrap: break-word; }
svg { display: block; width: 100%; font-size: 11px; overflow: visible; }
text { fill: #3a4454; }
.start { text-anchor: start; }
.middle { text-anchor: middle; }
.end { text-anchor: end; }
.strong { font-weight: 600; }
.halo { paint-order: stroke; stroke: #fff; stroke-width: 3px; stroke-linejoin: round; }
.grid { fill: none; stroke: #e3e6eb; }
.axis { fill: none; stroke: #7b8594; }
.run { fill: none; stroke: #1c2430; stroke-width: 1.2; stroke-dasharray: 7 2 2 2; }
.pin { fill: #1c2430; stroke: #fff; }
.leader { fill: none; stroke: #1c2430; stroke-width: 0.7; }
.wall { fill: none; stroke: #a3240f; stroke-dasharray: 5 3; }
.bar, .dots circle { stroke: #7b8594; stroke-width: 0.4; }
.cells { fill: none; stroke-width: 1.04; shape-rendering: crispEdges; }
.first { stroke: #1f56ad; fill: #1f56ad; color: #1f56ad; }
.second { stroke: #c45418; fill: #c45418; color: #c45418; }
.plain { fill: #a9b1bd; }
.band { fill-opacity: 0.3; stroke-linejoin: round; }
.contact { stroke: #000; stroke-width: 1.2; stroke-linejoin: round; }
.upper { fill: #000; stroke: #fff; stroke-width: 2; paint-order: stroke; }
.lower { fill: #fff; }
.keys { text-align: center; font-size: 11.5px; }
.key { margin: 0 8px; }
.key::before { content: "● "; }
`;
