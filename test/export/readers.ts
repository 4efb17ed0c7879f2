/** Exported files as programs from elsewhere read them: ezdxf, and OpenCascade's Draw. */
import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';

function run(program, args) {
  return spawnSync(program, args, { encoding: 'utf8', maxBuffer: 1 << 28, timeout: 100_000 });
}

const PYTHON = ['/usr/bin/python3', 'python3'].find(
  (program) => run(program, ['-c', 'import ezdxf']).status === 0,
);
const draw = (script) => run('occt-draw', ['-b', '-c', `pload MODELING DATAEXCHANGE; ${script}`]);

function describeWith(isThere, packages) {
  return (name: string, body: () => void) => {
    if (isThere) return void describe(name, body);
    process.stderr.write(`Skipping "${name}": install Debian's ${packages}.\n`);
    it.skip(`${name} (needs ${packages})`);
  };
}

export const describeEzdxf = describeWith(PYTHON, 'python3-ezdxf');
export const describeOpenCascade = describeWith(
  /^Cube/m.test(draw('box b 1 1 1; puts Cube').stdout ?? ''),
  'occt-draw and libocct-draw-dev',
);

const READ_DXF = `
import ezdxf, json, sys
document = ezdxf.readfile(sys.argv[1])
audit = document.audit()
def points(e):
    kind = e.dxftype()
    if kind == 'LINE': return [e.dxf.start, e.dxf.end]
    if kind == 'POLYLINE': return e.points()
    if kind == 'ARC': return e.vertices(e.angles(5))
    if kind == 'CIRCLE': return e.vertices([0, 90, 180, 270])
    return [e.dxf.location if kind == 'POINT' else e.dxf.insert]
print(json.dumps({
    'faults': [entry.message for entry in audit.errors + audit.fixes],
    'unit': document.header.get('$INSUNITS'),
    'layers': [layer.dxf.name for layer in document.layers],
    'entities': [
        {'type': e.dxftype(), 'layer': e.dxf.layer, 'points': [list(p) for p in points(e)]}
        for e in document.modelspace()
    ],
}))`;

/** The audit's findings, and each entity with points along it in world coordinates. */
export function readDxf(file) {
  const { status, stdout, stderr } = run(PYTHON, ['-c', READ_DXF, file]);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Whether `checkshape` passes, and each face's surface. Lengths come back in millimetres. */
export function readStep(file) {
  const { stdout } = draw(`testreadstep {${file}} s; puts [checkshape s]
    puts "curves [llength [explode s E]]"
    foreach f [explode s F] {
      puts FACE; mksurface g $f; puts [dump g]; puts [sprops $f 1e-9 x y z -full]
      puts "Centroid : [dval x] [dval y] [dval z]"
    }`);
  const [whole, ...faces] = stdout.split(/^FACE$/m);
  const numbers = (text, label) =>
    new RegExp(`${label} *: *(.+)`).exec(text)?.[1].trim().split(/[ ,]+/).map(Number) ?? [];
  return {
    valid: whole.includes('This shape seems to be valid') && !/fail|error|incorrect/i.test(whole),
    edges: Number(/curves (\d+)/.exec(whole)?.[1]),
    faces: faces.map((text) => ({
      surface: /^(\w+Surface|Plane)/m.exec(text)?.[1],
      radii: numbers(text, 'Radi(?:us|i)'),
      angle: numbers(text, 'Angle')[0],
      area: numbers(text, 'Mass')[0],
      centroid: numbers(text, 'Centroid'),
    })),
  };
}
