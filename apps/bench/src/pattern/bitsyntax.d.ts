declare module "bitsyntax" {
  const bitsyntax: { matcher(text: string): (input: Buffer) => Record<string, unknown> | false };
  export default bitsyntax;
}
