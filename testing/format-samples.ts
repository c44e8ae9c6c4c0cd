// Small files of the formats in packages/core/examples, spelt out byte by byte. Tests read them, and the fuzzer damages them.
import { concat, fromHex } from "@bin/core/bytes";

const jpegWith = (tiff: string) =>
  concat(fromHex("ffd8 ffe1 0066"), "Exif\0\0", fromHex(tiff), fromHex("fffe 0004 6869 ffda 0002 00 ffd9"));

export const SAMPLES = {
  // www.example.com is a CNAME for web.example.com, which has an address. The last name takes two pointers.
  dns: fromHex(`1234 8180 0001 0002 0000 0000 03777777 076578616d706c65 03636f6d 00 0001 0001
    c00c 0005 0001 0000003c 0006 03776562 c010
    c02d 0001 0001 0000003c 0004 c0000201`),
  // Make, Model, XResolution, and an EXIF directory with the ISO speed.
  exifLittle: jpegWith(`4949 2a00 08000000 0400
    0f01 0200 05000000 3e000000  1001 0200 03000000 58310000  1a01 0500 01000000 44000000  6987 0400 01000000 4c000000 00000000
    41636d6500 00  48000000 01000000  0100 2788 0300 01000000 c8000000 00000000`),
  exifBig: jpegWith(`4d4d 002a 00000008 0004
    010f 0002 00000005 0000003e  0110 0002 00000003 58310000  011a 0005 00000001 00000044  8769 0004 00000001 0000004c 00000000
    41636d6500 00  00000048 00000001  0001 8827 0003 00000001 00c80000 00000000`),
  bmp: fromHex(`424d 46000000 00000000 36000000 28000000 02000000 02000000 0100 1800 00000000 10000000
    130b0000 130b0000 00000000 00000000  0000ff ffffff 0000  ff0000 00ff00 0000`),
  bmpTopDown: fromHex(`424d 46000000 00000000 3e000000 28000000 03000000 feffffff 0100 0100 00000000 08000000
    130b0000 130b0000 02000000 00000000  00000000 ffffff00  a0000000 60000000`),
  mp4: concat(
    fromHex("0000000c"),
    "ftypisom",
    fromHex("00000001"),
    "moov",
    fromHex("0000000000000022 00000012"),
    "trak",
    fromHex("0000000a"),
    "tkhd!!",
    fromHex("00000000"),
    "mdatframes",
  ),
  msgpack: fromHex("83 a161 93 01 ff cd0100 a162 cb3fb999999999999a c0 92 c402 0102 d5 05 0102"),
  resp: concat("*6\r\n+OK\r\n-ERR no\r\n:-12\r\n$4\r\na\r\nb\r\n$-1\r\n*0\r\n"),
  sps: fromHex("67640028acd940780227e5c044000003000400000300f03c60c658"),
};
