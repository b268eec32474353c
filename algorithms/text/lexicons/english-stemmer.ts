// The same stems as Snowball's own English stemmer, several times as fast.
export { stem } from 'porter2';
