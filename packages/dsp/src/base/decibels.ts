export const toDecibels = (power: number): number => 10 * Math.log10(power);

export const fromDecibels = (decibels: number): number => 10 ** (decibels / 10);
