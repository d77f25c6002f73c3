// The body of a PLY file as a stream of numbers, in text or binary.
import { ParseError } from "@orthant/linalg-core";
import { PLY_TYPE_BYTES, type PlyElement, type PlyType } from "./ply-header.js";
import type { Scanner } from "./scanner.js";

export interface PlyValues {
  /** How many more records of this element the rest of the file could hold at most. */
  room(element: PlyElement): number;
  beginRecord(): void;
  /** May give NaN or Infinity, which scanners store for points and normals that they could not measure. */
  read(type: PlyType): number;
  /** Gives NaN for a word that is no number. */
  readLoosely(type: PlyType): number;
  skip(type: PlyType): void;
  endRecord(): void;
  endFile(): void;
  fail(problem: string): never;
}

export function readScalar(view: DataView, at: number, type: PlyType, isLittleEndian: boolean): number {
  switch (type) {
    case "float32":
      return view.getFloat32(at, isLittleEndian);
    case "int32":
      return view.getInt32(at, isLittleEndian);
    case "uint32":
      return view.getUint32(at, isLittleEndian);
    case "uint8":
      return view.getUint8(at);
    case "float64":
      return view.getFloat64(at, isLittleEndian);
    case "int8":
      return view.getInt8(at);
    case "int16":
      return view.getInt16(at, isLittleEndian);
    case "uint16":
      return view.getUint16(at, isLittleEndian);
    case "int64":
      return Number(view.getBigInt64(at, isLittleEndian));
    case "uint64":
      return Number(view.getBigUint64(at, isLittleEndian));
  }
}

export class AsciiPlyValues implements PlyValues {
  private readonly scanner: Scanner;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  room(element: PlyElement): number {
    return Math.floor((this.scanner.text.length - this.scanner.position) / (2 * element.properties.length));
  }

  beginRecord(): void {
    if (!this.scanner.hasWord()) this.scanner.unexpected("as many records as the header declares");
  }

  read(): number {
    const { scanner } = this;
    return scanner.nonFinite() ?? scanner.number("a finite number for each property in the header");
  }

  readLoosely(): number {
    const { scanner } = this;
    if (!scanner.hasWordOnLine()) scanner.unexpected("a value for each property in the header");
    return scanner.nonFinite() ?? Number(scanner.word().replace(",", ".").replace(/d/i, "e"));
  }

  skip(): void {
    if (!this.scanner.hasWordOnLine()) this.scanner.unexpected("a value for each property in the header");
    this.scanner.skipWord();
  }

  endRecord(): void {
    if (this.scanner.hasWordOnLine()) this.scanner.unexpected("only the properties that the header declares");
  }

  endFile(): void {
    if (this.scanner.hasWord())
      this.scanner.unexpected("the end of the file after the records that the header declares");
  }

  fail(problem: string): never {
    return this.scanner.fail(problem);
  }
}

export class BinaryPlyValues implements PlyValues {
  private readonly operation: string;
  private readonly view: DataView;
  private readonly isLittleEndian: boolean;
  private offset: number;
  private recordOffset: number;

  constructor(operation: string, bytes: Uint8Array, offset: number, isLittleEndian: boolean) {
    this.operation = operation;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.isLittleEndian = isLittleEndian;
    this.offset = offset;
    this.recordOffset = offset;
  }

  room(element: PlyElement): number {
    this.recordOffset = this.offset;
    const least = element.properties.reduce((sum, { type, lengthType }) => sum + PLY_TYPE_BYTES[lengthType ?? type], 0);
    return Math.floor((this.view.byteLength - this.offset) / least);
  }

  beginRecord(): void {
    this.recordOffset = this.offset;
  }

  read(type: PlyType): number {
    return readScalar(this.view, this.take(PLY_TYPE_BYTES[type]), type, this.isLittleEndian);
  }

  readLoosely(type: PlyType): number {
    return this.read(type);
  }

  skip(type: PlyType): void {
    this.take(PLY_TYPE_BYTES[type]);
  }

  endRecord(): void {}

  endFile(): void {
    this.recordOffset = this.offset;
    const rest = new Uint8Array(
      this.view.buffer,
      this.view.byteOffset + this.offset,
      this.view.byteLength - this.offset,
    );
    if (rest.every((byte) => byte === 0 || byte === 10 || byte === 13 || byte === 26 || byte === 32)) return;
    this.fail(`expected the end of the file after the records that the header declares, got ${rest.length} more bytes`);
  }

  fail(problem: string): never {
    throw new ParseError(this.operation, problem, { byteOffset: this.recordOffset });
  }

  private take(length: number): number {
    if (this.offset + length > this.view.byteLength) {
      this.fail("expected as many records as the header declares, got the end of the file; it may be cut short");
    }
    this.offset += length;
    return this.offset - length;
  }
}
