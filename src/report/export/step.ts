/** STEP AP214: one part, with a named surface body and a named set of curves for each solid. */
import type { LengthUnit } from '../../api/options/output.js';
import { frameAbout, norm } from '../../math/vector.js';
import { magnitudeOf } from '../../math/surface.js';
import { hasArea } from '../../shapes/mesh.js';
import { curvesOf, type Solid } from './solids.js';
import { StepData } from './step-geometry.js';
import { escaped, hex, type Heading } from './text.js';

/** Declared where no unit is known: the one that CAD programs work in. */
const STEP_UNIT: LengthUnit = { name: 'mm', metres: 1e-3 };
const SI_PREFIXES: Record<string, string> = {
  ...{ nm: '.NANO.', µm: '.MICRO.', mm: '.MILLI.' },
  ...{ cm: '.CENTI.', m: '$', km: '.KILO.' },
};
/** Receivers know these units by name. */
const UNIT_NAMES: Record<string, string> = { in: 'INCH', ft: 'FOOT', 'US ft': 'US SURVEY FOOT' };
/** The declared uncertainty is the usual 1e-7 mm, or a few dozen roundings of the coordinates. */
const UNCERTAINTY = { metres: 1e-10, share: 64 * Number.EPSILON };

/** An apostrophe is coded too: OpenCascade takes a doubled one before a bracket for the end. */
function quoted(text: string): string {
  const escape = (one: string): string => `\\X${2 * one.length}\\${hex(one)}\\X0\\`;
  return `'${escaped(text, `'\\`, escape)}'`;
}

function lengthUnitEntity(data: StepData, { name, metres }: LengthUnit): string {
  const si = (prefix: string): string =>
    data.raw(`(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(${prefix},.METRE.))`);
  if (name in SI_PREFIXES) return si(SI_PREFIXES[name]);
  const size = data.add('LENGTH_MEASURE_WITH_UNIT', lengthMeasure(1000 * metres), si('.MILLI.'));
  const dimensions = data.add('DIMENSIONAL_EXPONENTS', 1, 0, 0, 0, 0, 0, 0);
  const label = quoted(UNIT_NAMES[name] ?? name);
  return data.raw(
    `(CONVERSION_BASED_UNIT(${label},${size})LENGTH_UNIT()NAMED_UNIT(${dimensions}))`,
  );
}

function lengthMeasure(value: number): string {
  return `LENGTH_MEASURE(${value.toExponential(14).replace(/0*e/, 'E')})`;
}

/** The units, for geometry that lies within `reach` of the origin. */
function contextEntity(data: StepData, unit: LengthUnit, reach: number): string {
  const length = lengthUnitEntity(data, unit);
  const angle = data.raw('(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))');
  const solidAngle = data.raw('(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())');
  const uncertainty = data.add(
    'UNCERTAINTY_MEASURE_WITH_UNIT',
    lengthMeasure(Math.max(UNCERTAINTY.metres / unit.metres, UNCERTAINTY.share * reach)),
    length,
    "'distance_accuracy_value'",
    "''",
  );
  return data.raw(
    `(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((${uncertainty}))` +
      `GLOBAL_UNIT_ASSIGNED_CONTEXT((${length},${angle},${solidAngle}))REPRESENTATION_CONTEXT('',''))`,
  );
}

function productEntities(data: StepData, name: string, shape: string): void {
  const application = data.add('APPLICATION_CONTEXT', "'automotive design'");
  const protocol = ["'international standard'", "'automotive_design'", '2000'];
  data.add('APPLICATION_PROTOCOL_DEFINITION', ...protocol, application);
  const discipline = data.item('PRODUCT_CONTEXT', application, "'mechanical'");
  const product = data.add('PRODUCT', name, name, "''", [discipline]);
  data.add('PRODUCT_RELATED_PRODUCT_CATEGORY', "'part'", '$', [product]);
  const definition = data.add(
    'PRODUCT_DEFINITION',
    "'design'",
    "''",
    data.item('PRODUCT_DEFINITION_FORMATION', "''", product),
    data.add('PRODUCT_DEFINITION_CONTEXT', "'part definition'", application, "'design'"),
  );
  const definitionShape = data.item('PRODUCT_DEFINITION_SHAPE', "''", definition);
  data.add('SHAPE_DEFINITION_REPRESENTATION', definitionShape, shape);
}

export function writeStep(solids: Solid[], { title, unit = STEP_UNIT }: Heading): string[] {
  const data = new StepData();
  const reach = solids
    .flatMap(({ patches }) => patches)
    .reduce((most, { surface }) => Math.max(most, norm(surface.anchor) + magnitudeOf(surface)), 0);
  const context = contextEntity(data, unit, reach);
  const origin = data.placement([0, 0, 0], frameAbout([0, 0, 1]));
  const whole = data.add('SHAPE_REPRESENTATION', quoted(title), [origin], context);
  productEntities(data, quoted(title), whole);

  const [bodies, wires]: string[][] = [[], []];
  for (const solid of solids) {
    const name = quoted(solid.name);
    const faces = solid.patches.filter(hasArea);
    const shells = faces.map((patch) => data.shell(name, patch, solid.inward));
    if (shells.length > 0) bodies.push(data.add('SHELL_BASED_SURFACE_MODEL', name, shells));
    const curves = curvesOf(solid).map((curve) => data.curve(name, curve));
    if (curves.length > 0) wires.push(data.add('GEOMETRIC_CURVE_SET', name, curves));
  }
  for (const [type, items] of [
    ['MANIFOLD_SURFACE_SHAPE_REPRESENTATION', bodies],
    ['GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION', wires],
  ] as const) {
    if (items.length === 0) continue;
    data.item('SHAPE_REPRESENTATION_RELATIONSHIP', "''", whole, data.item(type, items, context));
  }
  return [
    'ISO-10303-21;',
    'HEADER;',
    "FILE_DESCRIPTION(('fitted geometry'),'2;1');",
    // No date, so that the same result gives the same file.
    `FILE_NAME(${quoted(title)},'',(''),(''),'zonefit','zonefit','');`,
    "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));",
    'ENDSEC;',
    'DATA;',
    ...data.lines,
    'ENDSEC;',
    'END-ISO-10303-21;',
  ];
}
