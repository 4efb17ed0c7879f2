/** A result with its points, as reports and deviation files take it. */
import type { Inspection } from '../api/evaluate.js';
import type { AnyFit, Comparison, Sections } from '../api/types.js';
import type { LabelledDetection } from '../scene/detect.js';
import type { LabelledStems } from '../scene/stems/stems.js';
import type { DeviationSource } from './deviation-file.js';

export type Subject =
  | ({ kind: 'fit' } & Inspection<AnyFit>)
  | ({ kind: 'compare' } & Inspection<Comparison>)
  | ({ kind: 'sections' } & Inspection<Sections>)
  | ({ kind: 'detect' } & LabelledDetection)
  | ({ kind: 'stems' } & LabelledStems);

export function deviationSource(subject: Subject): DeviationSource {
  const { cloud } = subject;
  if (subject.kind === 'stems')
    return {
      cloud,
      deviations: (rows) => subject.label(rows).deviations,
      features: (rows) => subject.label(rows).stems,
    };
  if (subject.kind !== 'detect') return { cloud, deviations: (rows) => subject.deviations(rows) };
  const { labels, deviations } = subject;
  return {
    cloud,
    deviations,
    features: (rows, first) => labels.subarray(first, first + rows.length / 3),
  };
}
