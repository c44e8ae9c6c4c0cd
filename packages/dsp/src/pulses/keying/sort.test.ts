import { expect, test } from "vitest";
import { randomOf } from "../devices.fixture.js";
import { roomToSort, sort } from "./sort.js";

test.for([0, 1, 3, 4, 5, 100, 512, 513, 70_000])("%d values are sorted as a typed array sorts them", (count) => {
  const random = randomOf(count);
  const values = Float32Array.from({ length: count }, () => Math.floor(count * random()) - 7.5);
  const room = roomToSort(count);
  room.set(values);
  expect(sort(room).join()).toBe(values.sort().join());
});
