// The bundler gives the text of an imported example.
declare module "*.csv" {
  const text: string;
  export default text;
}
declare module "*.net" {
  const text: string;
  export default text;
}
