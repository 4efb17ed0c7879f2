// Click to measure, in a three.js viewer.
//
//   npx vite examples/measure
import * as THREE from 'three';
import { fit, ZonefitError } from 'zonefit';

// A pipe of diameter 0.6 above a floor, with a scanner's noise. Any geometry will do, such as one
// from PLYLoader.
const pipe = new THREE.CylinderGeometry(0.3, 0.3, 3, 90, 120, true).rotateZ(Math.PI / 2);
const floor = new THREE.PlaneGeometry(4, 4, 120, 120).rotateX(-Math.PI / 2).translate(0, -0.8, 0);
const positions = [pipe, floor]
  .flatMap((part) => [...part.attributes.position.array])
  .map((x) => x + 0.002 * (THREE.MathUtils.seededRandom() - 0.5));
const geometry = new THREE.BufferGeometry().setAttribute(
  'position',
  new THREE.Float32BufferAttribute(positions, 3),
);
const cloud = new THREE.Points(geometry, new THREE.PointsMaterial({ size: 0.01 }));

const camera = new THREE.PerspectiveCamera(50, innerWidth / innerHeight);
camera.position.set(1.5, 1.5, 4);
camera.lookAt(0, 0, 0);
const renderer = new THREE.WebGLRenderer();
renderer.setSize(innerWidth, innerHeight);
renderer.render(new THREE.Scene().add(cloud), camera);
document.body.append(renderer.domElement);

const raycaster = new THREE.Raycaster();
raycaster.params.Points.threshold = 0.03;

renderer.domElement.addEventListener('click', async ({ offsetX, offsetY }) => {
  const pointer = new THREE.Vector2(
    (2 * offsetX) / innerWidth - 1,
    1 - (2 * offsetY) / innerHeight,
  );
  raycaster.setFromCamera(pointer, camera);
  const [hit] = raycaster.intersectObject(cloud);
  if (!hit) return;
  const near = new THREE.Vector3()
    .fromBufferAttribute(geometry.attributes.position, hit.index)
    .toArray();
  const output = document.querySelector('output');
  try {
    const { shape, warnings } = await fit(geometry, { near });
    const size = shape.radius ? `, diameter ${(2 * shape.radius).toFixed(3)}` : '';
    output.textContent = [shape.type + size, ...warnings.map(({ message }) => message)].join('; ');
  } catch (error) {
    if (!(error instanceof ZonefitError)) throw error;
    output.textContent = error.message;
  }
});
