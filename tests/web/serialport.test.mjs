// The module on Node's `serialport`, with that package's own mock in place of a device.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { it } from "node:test";

const { SerialPortMock } = createRequire(import.meta.url)("../../build/web-tools/node_modules/serialport");
const { Till } = await import(`data:text/javascript;base64,${readFileSync("build/web/kbdpanel.js", "base64")}`);

it("a port that a failed write has destroyed is refused, and a new one opens", { timeout: 180000 }, async () => {
  const options = { path: "mock", baudRate: 9600 };
  SerialPortMock.binding.createPort(options.path);
  const port = new SerialPortMock(options);
  const till = await Till.open(port, "margin=10");
  port.port.write = () => Promise.reject(new Error("EIO: the adapter was unplugged"));
  await assert.rejects(async () => {
    while (await till.next());
  }, { code: -23 });
  await till.close();

  await assert.rejects(Till.open(port), { code: -23, message: /make a new one/ });
  assert.equal(port.isOpen, false);
  await (await Till.open(new SerialPortMock(options), "margin=10")).close();
});
