export const colours = {
  page: "#101318",
  panel: "#07080b",
  grid: "#20252e",
  frame: "#4a5260",
  /** Blue and orange stay apart under every common colour blindness. */
  first: "#5cc0ff",
  second: "#ffa347",
  annotation: "#7df0d4",
} as const;

export const styles = {
  heading: { colour: "#eef1f5", size: 22, bold: true },
  title: { colour: "#eef1f5", size: 16, bold: true },
  label: { colour: "#b4bcc8", size: 15 },
  annotation: { colour: colours.annotation, size: 13 },
} as const;
