export { FAULT, Feed, type FeedOptions, MORE } from "./feed.js";
