import { jsonPoke } from "../../../../codegen/tasks/json/json_poke.ts";

self.onmessage = ({ data: file }) => {
  for (let count = 0; count < 100; count++) jsonPoke({ file }, "$[^1]", count);
  self.postMessage("done");
  self.close();
};
self.postMessage("ready");
