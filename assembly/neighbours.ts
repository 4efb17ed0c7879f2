export { attach, inliers, startInliers } from './neighbours/inliers';
export { nearest, nearestOthers } from './neighbours/nearest';
export { extent, patch } from './neighbours/patch';
export { begin, build, finish, nodeCount } from './neighbours/tree';
