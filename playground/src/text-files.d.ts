declare module "*.cell" {
  const text: string;
  export default text;
}
