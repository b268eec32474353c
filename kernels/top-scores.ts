// The best scores of one group.
export { admit, threshold } from './common/best';
