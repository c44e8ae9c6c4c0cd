export { FAULT, Feed, type FeedOptions, MORE } from "./feed.js";
export { mayHoldViews } from "./views.js";
