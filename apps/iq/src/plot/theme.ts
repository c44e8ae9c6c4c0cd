export const theme = {
  page: "#101318",
  panel: "#07080b",
  grid: "#20252e",
  frame: "#4a5260",
  heading: "#eef1f5",
  label: "#aab3c0",
  /** Blue and orange stay apart under every common colour blindness. */
  first: "#5cc0ff",
  second: "#ffa347",
  annotation: "#7df0d4",
  font: "Inter, 'Helvetica Neue', Arial, sans-serif",
  fontSize: 15,
} as const;
