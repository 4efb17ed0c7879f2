/** Fitted geometry and contacts, over the points. */
import { BufferAttribute, Group, LineSegments, Mesh, Points, type BufferGeometry } from 'three';
import type { Rgb } from '../../report/colour.js';
import type { Figure } from '../messages.js';
import { contactMaterial, figureMaterial } from './materials.js';
import { geometryOf } from './viewer.js';

export interface Painted {
  figure: Figure;
  colour: Rgb;
  /** Its outline is white, and shows through what stands in front of it. */
  chosen: boolean;
  filled: boolean;
}

const FACES = figureMaterial(0.3, true);
const EDGES = figureMaterial(0.9, true);
const CHOSEN_EDGES = figureMaterial(0.9, false);
const WHITE: Rgb = [255, 255, 255];

function merged(figures: Painted[], key: 'triangles' | 'lines', tint?: Rgb): BufferGeometry {
  const size = figures.reduce((sum, { figure }) => sum + figure[key].length, 0);
  const [positions, colours] = [new Float32Array(size), new Uint8Array((4 * size) / 3)];
  let at = 0;
  for (const { figure, colour } of figures) {
    positions.set(figure[key], 3 * at);
    for (const end = at + figure[key].length / 3; at < end; at++)
      colours.set(tint ?? colour, 4 * at);
  }
  return geometryOf(positions).setAttribute('colour', new BufferAttribute(colours, 4, true));
}

export class Figures extends Group {
  private readonly faces = new Mesh(undefined, FACES);
  private readonly edges = new LineSegments(undefined, EDGES);
  private readonly chosen = new LineSegments(undefined, CHOSEN_EDGES);
  private readonly contacts = new Points(undefined, contactMaterial);

  constructor() {
    super();
    [this.faces, this.edges, this.chosen, this.contacts].forEach((object, order) =>
      this.add(Object.assign(object, { renderOrder: order })),
    );
    this.show([]);
    this.showContacts(new Float32Array(), new Float32Array());
  }

  show(figures: Painted[]): void {
    const others = figures.filter(({ chosen }) => !chosen);
    const own = figures.filter(({ chosen }) => chosen);
    replace(
      this.faces,
      merged(
        figures.filter(({ filled }) => filled),
        'triangles',
      ),
    );
    replace(this.edges, merged(others, 'lines'));
    replace(this.chosen, merged(own, 'lines', WHITE));
  }

  showContacts(positions: Float32Array, offsets: Float32Array): void {
    const geometry = geometryOf(positions);
    geometry.setAttribute('offset', new BufferAttribute(offsets, 3));
    replace(this.contacts, geometry);
  }
}

function replace(object: { geometry: { dispose(): void } }, geometry: BufferGeometry): void {
  object.geometry.dispose();
  object.geometry = geometry;
}
