import { expect, test } from "vitest";
import { claimsOfName } from "./file-name.js";
import { formatTime } from "./time.js";

const EXTENSIONS = {
  cu8: "cu8 uc8 complex16u data",
  cs8: "cs8 sc8 c8 complex16s",
  cu16: "cu16 complex32u",
  cs16: "cs16 sc16 c16 complex32s",
  sc16q11: "sc16q11",
  cs32: "cs32 sc32 c32",
  cf32: "cf32 fc32 cfile complex",
  cf64: "cf64 fc64",
};

test.for(Object.entries(EXTENSIONS))("the extensions of %s, in any case and gzipped", ([format, list]) => {
  for (const extension of list.split(" ")) {
    for (const name of [`x.${extension}`, `X.${extension.toUpperCase()}`, `x.${extension}.GZ`]) {
      expect(claimsOfName(name).format?.name, name).toBe(format);
    }
  }
});

test.for([
  ["x.bin", undefined],
  ["x.iq", undefined],
  ["x.raw", undefined],
  ["x.constructor", undefined],
  ["cs16/x.bin", undefined],
  ["x_cs16.bin", "cs16"],
  ["x_cs16.cu8", "cu8"],
  ["gqrx_20240102_030405_100000000_1800000_fc.raw", "cf32"],
  ["iq_pcm16_ch1_cf800000_sr2000000_dt20251123-154313.raw", "cs16"],
])("the format of %s is %s", ([name, format]) => expect(claimsOfName(name).format?.name).toBe(format));

test.for([
  ["g001_433.92M_250k.cu8", 433.92e6, 250e3],
  ["G001_433.92m_250K.CU8.gz", 433.92e6, 250e3],
  ["g001_915m_1000k.cu8", 915e6, 1e6],
  ["g001_250k_433.92M", 433.92e6, 250e3],
  ["take2.433.92M.250k.cu8", 433.92e6, 250e3],
  ["rtlsdr_868.950M_1M6_samples2.cu8", 868.95e6, 1.6e6],
  ["x_1.09GHz_2.4Msps.cs8", 1.09e9, 2.4e6],
  ["x-433,92MHz-250ksps.cu8", 433.92e6, 250e3],
  ["x_433M92_1,024k.cu8", 433.92e6, undefined],
  ["x_868M_433.92M.cu8", 433.92e6, undefined],
  ["x_1090MHz_2MHz.cu8", 1090e6, undefined],
  ["adsb_offair_2m.sigmf-meta", undefined, undefined],
  ["40m_band_192k.cs16", undefined, 192e3],
  ["test_1641427457780.iq", undefined, undefined],
  ["868M_1000k/x_0k.cu8", undefined, undefined],
  ["3d5a12k_b7M.cu8", undefined, undefined],
  ["gqrx_20240102_030405_100000000_1800000_fc.raw", 100e6, 1.8e6],
  ["baseband_137100000Hz_03-04-05_02-01-2024.wav", 137.1e6, undefined],
  ["HDSDR_20230515_072359Z_15047kHz_RF.wav", 15047e3, undefined],
  ["SDRconnect_IQ_20251123_173458_800000HZ.wav", 800e3, undefined],
  ["19-Jan-2020 175024.012 162.550MHz.wav", 162.55e6, undefined],
  ["2024-01-02_03-04-05_2400000SPS_137100000Hz.cs16", 137.1e6, 2.4e6],
  ["iq_pcm16_ch1_cf800000_sr2000000_dt20251123-154313.raw", 800e3, 2e6],
])("%s is at %s Hz and %s S/s", ([name, centerFrequency, sampleRate]) => {
  expect(claimsOfName(name)).toMatchObject({ centerFrequency, sampleRate });
});

test.for([
  ["gqrx_20240102_030405_100000000_1800000_fc.raw", "startTime", "2024-01-02T03:04:05Z"],
  ["SDRSharp_20240102_030405Z_7100000Hz_IQ.wav", "startTime", "2024-01-02T03:04:05Z"],
  ["2024-01-02_03-04-05_2400000SPS_137100000Hz.cs16", "startTime", "2024-01-02T03:04:05Z"],
  ["x_2024-01-02T03:04:05.250Z.cu8", "startTime", "2024-01-02T03:04:05.250Z"],
  ["baseband_137100000Hz_03-04-05_02-01-2024.wav", "localTime", "2024-01-02T03:04:05Z"],
  ["SDRconnect_IQ_20251123_173458_800000HZ.wav", "localTime", "2025-11-23T17:34:58Z"],
  ["19-Jan-2020 175024.012 162.550MHz.wav", "localTime", "2020-01-19T17:50:24.012Z"],
])("%s has a %s", ([name, key, time]) => {
  const claims = claimsOfName(name);
  expect(formatTime(claims[key])).toBe(time);
  expect(claims[key === "startTime" ? "localTime" : "startTime"]).toBeUndefined();
});

test("a date that does not exist is no time", () => {
  expect(claimsOfName("SDRSharp_20230230_030405Z_7100kHz_IQ.wav").startTime).toBeUndefined();
});
