// A module hook that puts a bug, `{file, right, wrong}`, into one file of dist/ as Node loads it.
import { replaceOnce } from "../plant.js";

let bug;
export const initialize = (given) => void (bug = given);

export async function load(url, context, next) {
  const loaded = await next(url, context);
  if (!url.endsWith(`/dist/${bug.file}`)) return loaded;
  return { ...loaded, source: replaceOnce(String(loaded.source), bug.right, bug.wrong) };
}
