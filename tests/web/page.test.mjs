import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { inTab, useBrowser } from "./browser.mjs";

const run = (page, ms) => page.evaluate((time) => clock.run(time), ms);
const text = (page, id) => page.textContent(`#${id}`);
const glass = async (page) => (await text(page, "reading")).replace("The glass shows ", "");
const button = (page, name) => page.getByRole("button", { name, exact: true });
const sales = (page) => page.locator("#news .sale b").allTextContents();

// Lets time pass until the till has started on this keypad.
async function awaitKeypad(page, name) {
  await page.evaluate(async (title) => {
    const started = () => document.querySelector("#news").innerText.replace(/\s+/g, " ").trim();
    while (!started().endsWith(`${title} Online`)) await clock.run(50);
    await clock.run(500);
  }, name);
}

async function click(page, ...names) {
  for (const name of names) {
    await button(page, name).click();
    await run(page, 300);
  }
}

async function choose(page, model) {
  await page.locator("#models").getByText(model, { exact: true }).click();
  await awaitKeypad(page, `Simulated ${model}`);
}

async function plugIn(page, settings, version = "KBD_V9") {
  await page.evaluate(async (given) => {
    window.port = await StandInPort.create(given.settings);
    port.sim.setVersion(given.version);
  }, { settings, version });
  await button(page, "Connect a keypad").click();
  await awaitKeypad(page, "Real keypad");
}

function pressReal(page, keys) {
  return page.evaluate(async (names) => {
    for (const key of names.split(" ")) {
      port.sim.press(key);
      await clock.run(300);
    }
  }, keys);
}

function test(name, body, options = {}) {
  it(name, { timeout: 180000 }, () => inTab(options, async (page) => {
    await awaitKeypad(page, "Simulated standard");
    await body(page);
  }));
}

describe("the page", () => {
  useBrowser();

  for (const [model, voice] of [["standard", ""], ["jk138-b", ""], ["jk165", "Said “paid”"]]) {
    test(`a sale is clicked through on ${model}`, async (page) => {
      await choose(page, model);
      await click(page, "1", "2", "Point", "5", "Pay");
      assert.deepEqual(await sales(page), ["Pay ¥12.50"]);
      assert.equal(await glass(page), "12.50");
      assert.equal(await page.locator("#glass .segment.lit").count(), 2 + 5 + 1 + 5 + 6);
      assert.ok(await button(page, "Connect a keypad").isDisabled());
      await click(page, "Paid");
      assert.equal(await glass(page), "PAId");
      assert.equal(await text(page, "voice"), voice);
      assert.equal(await page.locator("#glass .tick.lit").count(), voice ? 1 : 0);
      assert.match(await text(page, "wire"), /02 00 06 .. A3 00 00 01/);
    });
  }

  for (const [fault, said] of [["Cut the cable", /Offline/], ["Cut the wire to the keypad", /Sale refused/]]) {
    test(`“${fault}” refuses the sale, and mending it does not bring it back`, async (page) => {
      await click(page, "5");
      await page.getByLabel(fault).check();
      await click(page, "Pay");
      await run(page, 4000);
      assert.match(await text(page, "news"), said);
      assert.ok(await button(page, "Paid").isDisabled());
      await page.getByLabel(fault).uncheck();
      await run(page, 3000);
      await click(page, "Pay");
      assert.deepEqual(await sales(page), []);
      await click(page, "Cancel", "7", "Pay");
      assert.deepEqual(await sales(page), ["Pay ¥7.00"]);
    });
  }

  test("the glass comes back after a restart, and noise shows on the wire", async (page) => {
    await click(page, "4");
    await button(page, "Restart the keypad").click();
    assert.equal(await glass(page), "nothing");
    await run(page, 2500);
    assert.equal(await glass(page), "4");
    await page.getByLabel("Add noise").check();
    await page.keyboard.type("1c".repeat(40));
    await run(page, 5000);
    assert.ok(await page.locator("#wire .skipped").count());
  });

  test("each model has its own keys and glass", async (page) => {
    for (const [model, keys, cells, icons] of [["jk138", 23, 8, 2], ["ok179k", 22, 8, 2],
      ["ok186d", 19, 8, 11], ["standard", 22, 10, 3]]) {
      await choose(page, model);
      const count = (selector) => page.locator(selector).count();
      assert.deepEqual([await count(".key"), await count(".segment") / 8, await count(".icon")],
        [keys, cells, icons], model);
    }
  });

  test("the keyboard works the keypad, but not while an offer is typed", async (page) => {
    await page.locator("#amount").pressSequentially("77");
    await click(page, "3");
    await page.keyboard.type("*2.5");
    await page.keyboard.press("Enter");
    await page.keyboard.press("p");
    await run(page, 1000);
    assert.deepEqual(await sales(page), ["Pay ¥7.50"]);
    await click(page, "Failed");
    assert.equal(await glass(page), "FAIL");
  });

  test("a phone can tap a sale, and need not scroll sideways", async (page) => {
    for (const name of ["9", "Pay", "Cancelled"]) {
      await button(page, name).tap();
      await run(page, 300);
    }
    assert.equal(await glass(page), "CAnCEL");
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  }, { viewport: { width: 320, height: 640 }, hasTouch: true });

  test("an offer is refused in the library's words, withdrawn, cancelled or paid", async (page) => {
    await page.fill("#amount", "1.005");
    await click(page, "Offer");
    assert.match(await text(page, "offer-error"), /more than two decimals/);
    await page.fill("#amount", "19.99");
    for (const end of ["Withdraw", "Cancel"]) {
      await click(page, "Offer");
      assert.equal(await glass(page), "19.99");
      await click(page, end);
      assert.equal(await text(page, "sale-state"), "Waiting for a sale");
    }
    await click(page, "Offer", "Pay");
    assert.deepEqual(await sales(page), ["Pay ¥19.99"]);
  });

  test("Web Serial sells on the chosen model, with DTR and RTS raised", async (page) => {
    await page.selectOption("#real-model", "jk138");
    await plugIn(page, "keypad=jk138&baud=9600");
    await pressReal(page, "1 2 dot 5 pay");
    assert.deepEqual(await sales(page), ["Pay ¥12.50"]);
    await click(page, "Paid");
    assert.equal(await page.evaluate(() => port.sim.look().text), "PAId");
    await click(page, "Back to the simulator");
    await awaitKeypad(page, "Simulated standard");
    assert.deepEqual(await page.evaluate(() => port.calls), ["open 9600", "dtr true rts true", "close"]);
  });

  test("a version with markup in it stays text", async (page) => {
    const version = "<img src=x onerror=alert(1)><b>1</b>&amp;";
    await plugIn(page, "", version);
    assert.equal(await text(page, "version"), version);
    assert.equal(await page.locator("img, #version *").count(), 0);
  });

  test("an unplugged keypad is said to be, and its pending sale can be finished", async (page) => {
    await plugIn(page, "");
    await pressReal(page, "5 pay");
    await page.evaluate(() => port.fail("NetworkError"));
    await run(page, 100);
    assert.match(await text(page, "serial-note"), /was unplugged/);
    await click(page, "Paid");
    assert.match(await text(page, "news"), /Paid ¥5.00/);
    await plugIn(page, "");
    await pressReal(page, "6 pay");
    assert.deepEqual(await sales(page), ["Pay ¥5.00", "Pay ¥6.00"]);
  });

  test("no port, a port in use and no Web Serial are each said plainly", async (page) => {
    for (const [prepare, said] of [
      [() => {}, /No port was opened/],
      [async () => (window.port = await StandInPort.create("")).open({}), /Cannot open the port/],
      [() => delete navigator.serial, /This browser has no Web Serial/],
    ]) {
      await page.evaluate(prepare);
      await button(page, "Connect a keypad").click();
      await page.evaluate(async () => {
        while (!document.querySelector("#serial-note").textContent) await clock.run(50);
      });
      assert.match(await text(page, "serial-note"), said);
      await awaitKeypad(page, "Simulated standard");
    }
  });
});
