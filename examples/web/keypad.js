/** Draws a simulator: its display, its keys and its voice. The places of the keys are our own. */
import { element, join } from "./words.js";
/** @import { View } from "./kbdpanel.js" */
/** @import { Words } from "./words.js" */

/**
 * For each key: its sign, if it has one; its English and Chinese names; and the keys of the
 * computer's keyboard that press it.
 * @type {Record<string, [string, string, string, ...string[]]>}
 */
const CAPS = {
  dot: [".", "Point", "小数点", ".", ","],
  plus: ["+", "Plus", "加", "+"],
  minus: ["−", "Minus", "减", "-"],
  times: ["×", "Times", "乘", "*", "x"],
  divide: ["÷", "Divide", "除", "/"],
  enter: ["", "Enter", "确定", "enter", "="],
  backspace: ["", "Backspace", "退格", "backspace"],
  cancel: ["", "Cancel", "取消", "escape", "c"],
  pay: ["", "Pay", "收款", "p"],
  refund: ["", "Refund", "退款", "r"],
  replay: ["", "Replay", "重播", "l"],
  settings: ["", "Settings", "设置", "s"],
  list: ["", "List", "列表"],
  face: ["", "Face", "刷脸"],
  fn1: ["", "Fn 1", "功能1"],
  fn2: ["", "Fn 2", "功能2"],
  fn3: ["", "Fn 3", "功能3"],
};

/** @type {Record<string, string>} */
const PHRASES = { paying: "正在支付", paid: "支付成功", failed: "支付失败", error: "出错", connected: "已连接" };

/** In reading order. A model's other keys go in a row above. */
const BLOCK = ["7", "8", "9", "divide", "cancel", "4", "5", "6", "times", "backspace",
  "1", "2", "3", "minus", "pay", "0", "dot", "enter", "plus"];

/** Segments a to g, and the point. */
const SEGMENTS = [
  "M3.2 2.4 5.6 0h14.8l2.4 2.4L20.4 4.8H5.6z", "M23.6 3.2 26 5.6v17.2l-2.4 2.4-2.4-2.4V5.6z",
  "M23.6 26.8 26 29.2v17.2l-2.4 2.4-2.4-2.4V29.2z", "M3.2 49.6l2.4-2.4h14.8l2.4 2.4L20.4 52H5.6z",
  "M2.4 26.8l2.4 2.4v17.2l-2.4 2.4L0 46.4V29.2z", "M2.4 3.2l2.4 2.4v17.2l-2.4 2.4L0 22.8V5.6z",
  "M3.2 26l2.4-2.4h14.8l2.4 2.4-2.4 2.4H5.6z", "M29.4 49.4a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
];

/** Each icon's strokes, in a square of 14, and where it starts. @type {Record<string, [string, number]>} */
const ICONS = {
  g: ["M12 3.5A5.5 6 0 1 0 12.5 10V7.5H8", 46],
  w: ["M0 1l3.5 12L7 4l3.5 9L14 1", 68],
  bluetooth: ["M3 4l8 6-4 3.5V.5L11 4l-8 6", 90],
  usb: ["M7 14V0M5 2l2-2 2 2M7 11 2.5 8V5M7 9l4.5-2V4", 112],
  plus: ["M1 7h12M7 1v12", 180],
  minus: ["M1 7h12", 202],
  times: ["M3 3l8 8M11 3l-8 8", 224],
  divide: ["M1 7h12M7 2.5v.1M7 11.5v.1", 246],
  equals: ["M1 4.5h12M1 9.5h12", 268],
  tick: ["M1 8l4 4 8-10", 344],
  cross: ["M1 1l12 12M13 1 1 13", 368],
  yuan: ["M3 1.5h8M1 5.5h12M5 5.5Q5 11 1 13M8.5 5.5V13H13v-2", 368],
};

/** @param {string} className @param {boolean} lit @param {string} d @param {string} transform */
function shape(className, lit, d, transform = "") {
  const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
  path.setAttribute("class", lit ? `${className} lit` : className);
  path.setAttribute("d", d);
  path.setAttribute("transform", transform);
  return path;
}

/** @param {Element} display @param {View} view */
export function drawDisplay(display, { cells, signal, icons }) {
  const pitch = 370 / cells.length;
  const segments = cells.flatMap((cell, i) => SEGMENTS.map((d, bit) => shape(
    "segment", Boolean((cell >> bit) & 1), d,
    `translate(${22 + i * pitch} 38) skewX(-5) scale(${pitch / 39} 1.05)`)));
  const bars = signal === null ? [] : [0, 1, 2, 3].map((bar) => shape(
    "bar", bar < signal, `M${17 + 5.5 * bar} 26h3.6v-${5 + 3.4 * bar}h-3.6z`));
  const shift = signal === null ? -28 : 0;
  const signs = Object.entries(icons).map(([name, lit]) => {
    const [d, x] = ICONS[name];
    return shape(`icon ${name}`, lit, d, `translate(${x < 180 ? x + shift : x} 12)`);
  });
  display.replaceChildren(...segments, ...bars, ...signs);
}

/** @param {string} key */
function capOf(key) {
  return CAPS[key] ?? [key, key, key, key];
}

/** @param {string} key @returns {Words} */
export function nameOf(key) {
  return capOf(key).slice(1, 3);
}

/** @param {string} key */
function button(key) {
  const [sign, english, chinese, typed] = capOf(key);
  const node = element("button", sign ? "key" : "key worded");
  const cap = Object.assign(element("b", "", sign || chinese), { lang: "zh-Hans", ariaHidden: "true" });
  const gloss = Object.assign(element("small", "", [sign ? "" : english, ""]), { ariaHidden: "true" });
  node.dataset.key = key;
  node.title = typed?.replace(/^./, (first) => first.toUpperCase()) ?? "";
  node.append(cap, gloss, element("span", "unseen", nameOf(key)));
  return node;
}

/** @param {Element} holder @param {string[]} keys */
export function drawKeys(holder, keys) {
  const row = element("div", "extras");
  const block = element("div", keys.includes("backspace") ? "block" : "block tall-cancel");
  row.append(...keys.filter((key) => !BLOCK.includes(key)).sort().map(button));
  block.append(...BLOCK.filter((key) => keys.includes(key)).map(button));
  holder.querySelectorAll("div").forEach((old) => old.remove());
  holder.append(row, block);
}

/** Returns the key that a key of the keyboard stands for. @param {string[]} keys @param {string} typed */
export function keyFor(keys, typed) {
  return keys.find((key) => capOf(key).slice(3).includes(typed.toLowerCase()));
}

/** @param {View} view @returns {Words} */
export function describeVoice({ speaksKeys, phrase }) {
  if (phrase) return join(["Said “", "播报：“"], [phrase, PHRASES[phrase]], "”");
  return speaksKeys ? ["Speaks each key", "按键有语音"] : "";
}
