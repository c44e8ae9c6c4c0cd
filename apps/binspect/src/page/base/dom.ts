import { byId } from "@bin/app-kit/dom";

export function onSubmit(id: string, handle: () => void): void {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    handle();
  });
}
