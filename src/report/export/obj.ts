/** Wavefront OBJ: an object for each solid, with triangles for surfaces and polylines for curves. */
import type { Vec3 } from '../../math/vector.js';
import { hasArea, meshOf, pointsOf } from '../../shapes/mesh.js';
import { curvesOf, type Solid } from './solids.js';
import { escaped, hex, type Heading } from './text.js';

export function writeObj(solids: Solid[], { title, unit }: Heading): string[] {
  // A backslash at the end of a line would join the next one to it.
  const lines = [`# ${escaped(title, '\\', (character) => `\\u{${hex(character)}}`)}`];
  if (unit) lines.push(`# unit: ${unit.name.replace('µ', 'u')}`);
  let count = 0;
  /** Writes the vertices, and gives their numbers. */
  const numbered = (vertices: Vec3[]): number[] =>
    vertices.map((vertex) => {
      lines.push(`v ${vertex.join(' ')}`);
      return ++count;
    });
  for (const solid of solids) {
    lines.push(`o ${solid.name}`);
    for (const { vertices, triangles } of solid.patches.filter(hasArea).map(meshOf)) {
      const numbers = numbered(vertices);
      for (const corners of triangles) {
        const facing = solid.inward ? corners.toReversed() : corners;
        lines.push(`f ${facing.map((corner) => numbers[corner]).join(' ')}`);
      }
    }
    for (const curve of curvesOf(solid)) lines.push(`l ${numbered(pointsOf(curve)).join(' ')}`);
  }
  return lines;
}
