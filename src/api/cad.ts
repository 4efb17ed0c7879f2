export type { Curvature } from '../cad/curvature.js';
export { recognizeStep, type StepSource } from '../cad/recognize-step.js';
export { principalCurvatures, recognizeSurface } from '../cad/recognize-surface.js';
export type {
  AnalyticShape,
  Domain,
  NurbsSurface,
  Recognition,
  RecognizedFace,
  RecognizeOptions,
  RecognizeSurfaceOptions,
  StepRecognition,
  SurfaceFunction,
  SurfaceInput,
  TrimmedRange,
} from '../cad/types.js';
