// restructure ships no types. This is the part that the benchmark uses.
declare module "restructure" {
  export interface Type {
    fromBuffer(bytes: Uint8Array): unknown;
    toBuffer(value: unknown): Uint8Array;
  }
  type Fields = Record<string, Type>;
  export const uint8: Type;
  export const uint16be: Type;
  export const uint32be: Type;
  export const Struct: new (fields: Fields) => Type;
  export const VersionedStruct: new (version: Type, versions: Record<number, Fields>) => Type;
  const Sized: new (length: number | string | Type) => Type;
  const List: new (item: Type, length: number) => Type;

  export { List as Array, Sized as Buffer, Sized as String };
}
