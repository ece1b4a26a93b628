import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { inTab, useBrowser } from "./browser.mjs";

const html = "<link rel=icon href=data:,><button>Connect</button>";

// Runs in the page. The stand-in has no baud rate, so keys arrive with no timer between.
async function openCounter() {
  window.lib = await import("/kbdpanel.js");
  window.port = await StandInPort.create("");
  window.till = await clock.until(lib.Till.open(port));
  window.heard = [];
  window.press = (keys) => keys.split(" ").forEach((key) => port.sim.press(key));
  window.thrown = async (call) => {
    try {
      await call();
    } catch (error) {
      return `${error.name} ${error.code}: ${error.message}`;
    }
  };
  window.serving = (async () => {
    for await (const { type, fen, error } of till) heard.push(`${type} ${error?.code ?? fen}`);
  })();
  await clock.run(500);
  heard.length = 0;
}

function test(name, inPage, expected, argument) {
  it(name, { timeout: 180000 }, () => inTab({ html }, async (page) => {
    await page.evaluate(openCounter);
    assert.deepEqual(await page.evaluate(inPage, argument), expected);
  }));
}

describe("the module", () => {
  useBrowser();

  const stale = ["input-lost -37", "void -36"];
  for (const [name, how, ms, expected] of [
    ["a frozen tab sells nothing", "freezeTab", 5000, stale],
    ["a sleeping computer sells nothing", "moveDate", 5000, stale],
    ["a short stall loses no sale", "freezeTab", 1000, ["pay 500"]],
    ["a date that is set back loses no sale", "moveDate", -3600000, ["pay 500"]],
  ]) {
    for (const first of ["data", "timer"]) {
      test(`${name}, when the ${first} comes first`, async (given) => {
        clock[given.how](given.ms);
        if (given.first === "timer") port.sim.configure("baud=9600");
        press("5 pay");
        await clock.run(3000);
        return heard;
      }, expected, { how, ms, first });
    }
  }

  for (const name of ["FramingError", "BufferOverrunError", "ParityError", "BreakError"]) {
    test(`a ${name} that swallows a key voids the entry, and the next sale works`, async (error) => {
      for (const step of [
        () => press("1"),
        () => port.sim.configure("mute=1"),
        () => press("0"),
        () => port.sim.configure("mute=0"),
        () => port.fail(error),
        () => press("pay"),
        () => press("cancel 7 pay"),
      ]) {
        step();
        await clock.run(100);
      }
      return heard;
    }, ["input-lost -30", "void -36", "pay 700"], name);
  }

  test("bad input is an exception with a sentence, and changes nothing", async () => {
    const other = await StandInPort.create("");
    const said = await Promise.all([
      () => till.finish("paid"), () => till.finish("done"), () => till.offer(12.5),
      () => till.offer("1250"), () => till.offer(0), () => till.offer(2 ** 32 * 100),
      () => till.setSignal(1.5), () => till.next(), () => lib.parseAmount("1\u00002"),
      () => lib.parseAmount("90071992547409.93"), () => port.sim.press("fn1"),
    ].map(thrown));
    const settings = [
      await thrown(() => lib.Till.open(other, "keypad=jk999")),
      await thrown(() => port.sim.configure("cut=all")),
    ];
    await clock.run(500);
    return [said, settings.map((s) => /-13: .*(jk138-b|to-keypad)/.test(s)), other.calls, port.sim.look().text];
  }, [[
    "-39: no sale is pending", "-1: invalid argument",
    "-1: an amount is a whole number of fen, such as 1250",
    "-1: an amount is a whole number of fen, such as 1250", "-34: the total is zero or negative",
    "-4: does not fit on the display", "-2: number out of range", "-27: busy; try again",
    "-1: invalid argument", "-2: number out of range",
    "-14: not supported by this build, keypad, chip, mode or bus",
  ].map((said) => `KbdpanelError ${said}`), [true, true], [], "0"]);

  test("the largest amount stays exact, and a limit holds", async () => {
    till.offer(lib.parseAmount("99,999,999.99"));
    await clock.run(500);
    press("pay");
    await clock.run(500);
    till.finish("paid");
    till.setLimit(100);
    return [heard, lib.formatAmount(9999999999), till.keypad, await thrown(() => till.offer(101))];
  }, [["pay 9999999999"], "99999999.99", "standard", "KbdpanelError -35: the total is above the limit"]);

  test("closing ends the loop, blanks the glass and frees the port; then calls throw", async () => {
    press("8");
    await clock.run(500);
    await clock.until(Promise.all([till.close(), till.close(), serving]));
    const after = [port.sim.look().text, await till.next(), await thrown(() => till.offer(1))];
    await clock.until(lib.Till.open(port, "baud=19200"));
    return [...after, port.calls.filter((call) => !call.startsWith("dtr"))];
  }, ["", null, "KbdpanelError -28: the panel was closed", ["open 9600", "close", "open 19200"]]);

  test("what is typed while the program awaits its charge is not sold", async () => {
    const sim = await lib.Simulator.create();
    const slow = await clock.until(lib.Till.open(sim));
    const charged = [];
    (async () => {
      for await (const { type, fen } of slow) {
        if (type !== "pay") continue;
        await new Promise((paid) => setTimeout(paid, 10000));
        charged.push(fen);
        slow.finish("paid");
      }
    })();
    for (const [key, pause] of [["cancel", 500], ["5", 0], ["pay", 500], ["6", 0], ["pay", 25000],
      ["cancel", 0], ["7", 0], ["pay", 11000]]) {
      sim.press(key);
      await clock.run(pause);
    }
    return charged;
  }, [500, 700]);

  test("a silent keypad opens with no version, and is offline", async () => {
    const silent = await clock.until(lib.Till.open(await lib.Simulator.create("mute=1")));
    const news = [await clock.until(silent.next()), await clock.until(silent.next())];
    await clock.until(silent.close());
    return [silent.version, news.map(({ type }) => type)];
  }, [null, ["input-lost", "offline"]]);

  test("tills that are dropped unclosed do the others no harm", async () => {
    for (let i = 0; i < 100; i++) await clock.until(lib.Till.open(await lib.Simulator.create()));
    press("3 pay");
    await clock.run(500);
    return heard;
  }, ["pay 300"]);

  it("the manual's till makes a sale, on the browser's own clock", { timeout: 180000 }, () => {
    const [, code] = readFileSync("doc/browser.md", "utf8").match(/```js\n(.*?)```/s);
    return inTab({ html: `${html}<script type=module>${code}</script>`, realTime: true }, async (page) => {
      await page.evaluate(async () => {
        window.port = await StandInPort.create("baud=9600");
        window.charged = [];
        window.charge = async (fen) => charged.push(fen);
        while (!document.querySelector("button").onclick) await new Promise((go) => setTimeout(go, 50));
      });
      await page.click("button");
      // A loaded machine may stall, and then the cashier types it again.
      assert.equal(await page.evaluate(async () => {
        const pause = () => new Promise((go) => setTimeout(go, 500));
        while (port.sim.look().text !== "PAId") {
          if (!charged.length) "cancel 1 2 dot 5 pay".split(" ").forEach((key) => port.sim.press(key));
          await pause();
        }
        return charged[0];
      }), 1250);
    });
  });
});
