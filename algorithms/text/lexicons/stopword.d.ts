// From the package's main file a bundle would get all of its sixty lists.
declare module 'stopword/dist/stopword.esm.mjs' {
  const { spa, tur }: typeof import('stopword');

  export { spa, tur };
}
