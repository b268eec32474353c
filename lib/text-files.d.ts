// The build puts these files into a bundle as strings.
declare module '*.css' {
  const text: string;
  export default text;
}
