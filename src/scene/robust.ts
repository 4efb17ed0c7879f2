export { findInliers } from '../robust/inliers.js';
