import { byId } from "@bin/app-kit/dom";
import type { BurstMark, Mark } from "../../protocol/messages.js";
import { asSelection } from "../base/areas.js";
import { capture, isLive } from "../base/capture.js";
import { durationText, frequencyText, timeText } from "../base/figures.js";
import { state, watch } from "../base/state.js";
import { MarkList } from "./mark-list.js";

/** A column has no room for the units that stand in when there is no rate. */
const brief = (text: string) => text.replace(/^sample | (c\/)?samples?$/, "");

/** A live input's times grow long, so they keep to six digits. */
function startOf({ start }: Mark): string {
  const millisecond = (capture.sampleRate ?? 1) / 1000;
  return timeText(
    start,
    capture.live ? Math.max(millisecond, start / 1e5) : Math.min(millisecond, capture.samples / 1000),
  );
}

const paddedOf = ({ padded }: BurstMark) => asSelection(padded);

export const burstList = new MarkList("bursts", paddedOf, (burst) =>
  [
    startOf(burst),
    durationText(burst.end - burst.start),
    frequencyText((burst.low + burst.high) / 2, burst.start, 1 / 250),
    burst.label,
  ].map(brief),
);

export function showMarks(): void {
  watch(["bursts", "searched", "selection", "isFollowing"], () => {
    const { bursts, searched } = state;
    const remark =
      searched < 1
        ? `searching: ${Math.floor(100 * searched)}%`
        : bursts.length > 0
          ? ""
          : isLive()
            ? "none yet"
            : "none found";
    burstList.show(bursts, remark);
  });

  const annotations = new MarkList<Mark>("annotations", asSelection, (mark) => [
    mark.label || "(no label)",
    startOf(mark),
  ]);
  watch(["selection"], () => {
    byId("annotations").hidden = capture.annotations.length === 0;
    annotations.show(capture.annotations);
  });
}
