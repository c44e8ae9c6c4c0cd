const decimal = (value: number) => value.toFixed(9).replace(/\.?0+$/, "");

/** A stem with a frequency and a rate after it, as rtl_433 reads them: `x_433.92M_250k`. */
export function tunedName(stem: string, frequency: number | undefined, rate: number | undefined): string {
  const parts = [stem];
  if (frequency !== undefined && frequency > 0) parts.push(`${decimal(frequency / 1e6)}M`);
  if (rate !== undefined) parts.push(`${decimal(rate / 1e3)}k`);
  return parts.join("_");
}
