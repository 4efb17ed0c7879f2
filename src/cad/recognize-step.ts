import { checkpoint } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { Warning } from '../base/result.js';
import { Entity } from './step/entity.js';
import { findFaces, isAssembly, type FaceUse } from './step/faces.js';
import type { EdgeCache } from './step/loops.js';
import { Part21 } from './step/part21.js';
import { recognizeFace } from './step/recognize-face.js';
import { stepText, type StepSource } from './step/source.js';
import type { RecognizedFace, RecognizeOptions, StepRecognition } from './types.js';

export type { StepSource };

/** Instances read between looks at the signal: a few milliseconds' worth. */
const SCAN_BATCH = 2000;
/** A warning names this many faces at most. */
const FACES_NAMED = 5;
/** The fields of a face, at any depth, that hold lengths. */
const LENGTHS = new Set(
  'gap tolerance point center apex radius majorRadius length height radii'.split(' '),
);

/** The analytic surface behind each face of a STEP file. */
export async function recognizeFaces(
  source: StepSource,
  { tolerance, ...control }: RecognizeOptions,
): Promise<StepRecognition> {
  const file = new Part21(await stepText(source, control));
  let count = 0;
  for (const fraction of file.scan()) {
    if (count++ % SCAN_BATCH === 0) await checkpoint(control, 'reading', fraction);
  }

  const uses = findFaces(file);
  if (uses.length === 0) {
    throw new ZonefitError(
      'no-faces',
      'the file holds no faces; export solids or surfaces, and an assembly as one file',
    );
  }
  const unit = uses.find(({ units }) => units.length)?.units.length;
  const faces: RecognizedFace[] = [];
  const untrimmed = new Map<string, FaceUse[]>();
  const edges: EdgeCache = new Map();
  for (const use of uses) {
    await checkpoint(control, 'recognizing', faces.length / uses.length);
    const ratio = unit && use.units.length ? use.units.length.metres / unit.metres : 1;
    const own = tolerance && tolerance / ratio;
    const outcome = await recognizeFace(new Entity(file, use.id), use, own, edges);
    faces.push(ratio === 1 ? outcome.face : rescaled(outcome.face, ratio));
    if (outcome.untrimmed) {
      const affected = untrimmed.get(outcome.untrimmed) ?? [];
      affected.push(use);
      untrimmed.set(outcome.untrimmed, affected);
    }
  }
  await checkpoint(control, 'recognizing', 1);

  const warnings = unitWarnings(uses, unit?.name);
  for (const [cause, affected] of untrimmed) {
    const message = `${named(affected)}: ${cause}, so the whole surface stands for the face`;
    warnings.push({ code: 'untrimmed', message });
  }
  if (isAssembly(file)) {
    const message =
      'this is an assembly: each part is listed once, in its own frame, not as placed';
    warnings.push({ code: 'assembly', message });
  }
  return { unit: unit?.name ?? null, frame: 'part', faces, warnings };
}

function rescaled<T>(value: T, ratio: number, isLength = false): T {
  if (typeof value === 'number') return (isLength ? value * ratio : value) as T;
  if (Array.isArray(value)) return value.map((item) => rescaled(item, ratio, isLength)) as T;
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, rescaled(item, ratio, LENGTHS.has(key))]),
  ) as T;
}

function named(uses: FaceUse[]): string {
  const names = uses.slice(0, FACES_NAMED).map(({ id }) => `#${id}`);
  const rest = uses.length > FACES_NAMED ? ` and ${uses.length - FACES_NAMED} more` : '';
  return `${uses.length > 1 ? 'faces' : 'face'} ${names.join(', ')}${rest}`;
}

function unitWarnings(uses: FaceUse[], unit: string | undefined): Warning[] {
  const warnings: Warning[] = [];
  const unnamed = uses.filter(({ units }) => !units.length);
  if (unnamed.length > 0) {
    const message = `no length unit is given for ${named(unnamed)}; lengths are as they are written`;
    warnings.push({ code: 'no-unit', message });
  }
  const others = new Set(uses.map(({ units }) => units.length?.name ?? unit));
  others.delete(unit);
  if (others.size > 0) {
    const message = `parts in ${[...others].join(' and ')} were converted to ${unit}, the first face's unit`;
    warnings.push({ code: 'mixed-units', message });
  }
  return warnings;
}
