/**
 * libkbdpanel's till and simulator for the browser. Keep kbdpanel.wasm beside this file.
 * The library's headers hold the contracts: till.h for Till, and sim.h for Simulator.
 * Amounts are whole fen. SPDX-License-Identifier: MIT
 */

// The library's constants, each at the index of its value.
const NEWS = /** @type {const} */ (["nothing", "pay", "refund", "cancel", "replay", "settings",
  "key", "online", "offline", "input-lost", "show-failed", "void", "dropped"]);
const OUTCOMES = ["", "paid", "failed", "cancelled", "recorded"];
const ICONS = ["g", "w", "yuan", "", "", "", "", "plus", "minus", "times", "divide", "equals",
  "tick", "cross", "bluetooth", "usb"];
const PHRASES = ["", "", "failed", "error", "paid", "", "paying", "connected"];
const TRACES = /** @type {const} */ (["sent", "received", "skipped"]);
const ERR = {
  ARGUMENT: -1, RANGE: -2, TOO_LONG: -3, UNSUPPORTED: -14, IN_USE: -18, BUSY: -27, CLOSED: -28,
};

/**
 * @typedef {object} Port What a till uses of Web Serial's SerialPort. A Simulator is one too.
 * @property {(options: {baudRate: number}) => Promise<void>} open
 * @property {(signals: {dataTerminalReady: true, requestToSend: true}) => Promise<void>} setSignals
 * @property {ReadableStream<Uint8Array> | null} readable
 * @property {WritableStream<Uint8Array> | null} writable
 * @property {() => Promise<void>} close
 */

/**
 * @typedef {object} News
 * @property {Exclude<typeof NEWS[number], "nothing">} type
 * @property {number} fen The amount of a "pay" or "refund", or else 0.
 * @property {number} code The code of a "key", or else 0.
 * @property {KbdpanelError | null} error The cause, if the news is trouble.
 */

/** @typedef {(...args: (number | bigint)[]) => number} Call A function of C. */
/** @typedef {(type: typeof TRACES[number], bytes: Uint8Array) => void} Trace */

/**
 * @typedef {object} View What a person would see and hear of a simulator.
 * @property {string} keypad The model.
 * @property {string} text The cells as text, such as "12.50".
 * @property {number[]} cells Each cell's segments: bits 0 to 6 are a to g, and bit 7 the point.
 * @property {number | null} signal How many bars are lit; null if the glass has none.
 * @property {Record<string, boolean>} icons The icons that the glass has, and whether each is lit.
 * @property {boolean} speaksKeys It has a voice, which speaks each key.
 * @property {number} spoken How many phrases it has said.
 * @property {string} phrase The latest of them, or "".
 */

const response = await fetch(new URL("kbdpanel.wasm", import.meta.url));
if (!response.ok) throw new Error(`cannot load ${response.url}: status ${response.status}`);
const compiled = await WebAssembly.compile(await response.arrayBuffer());

/** A copy of the library with a memory of its own, which the garbage collector frees. */
class Library {
  /** @param {WebAssembly.ModuleImports} [host] */
  static async load(host) {
    const unused = () => 0;
    const env = host ??
      { host_read: unused, host_write: unused, host_now: unused, host_trace: unused };
    return new Library((await WebAssembly.instantiate(compiled, { env })).exports);
  }

  /** @param {WebAssembly.Exports} exports */
  constructor(exports) {
    /** build.sh exports whatever this file calls. A 64-bit result is a bigint. */
    this.c = /** @type {Record<string, Call>} */ (exports);
    this.memory = /** @type {WebAssembly.Memory} */ (exports.memory);
    this.c._initialize();
  }

  /** @param {number} address @param {number} [size] */
  bytes(address, size) {
    return new Uint8Array(this.memory.buffer, address, size);
  }

  /** @param {number} address */
  text(address) {
    return new TextDecoder().decode(this.bytes(address, this.bytes(address).indexOf(0)));
  }

  /** Returns the address of a copy, which lasts until the next. @param {Uint8Array} bytes */
  put(bytes) {
    if (bytes.length > this.c.glue_buffer_size()) throw new KbdpanelError(ERR.TOO_LONG);
    this.bytes(this.c.glue_buffer()).set(bytes);
    return this.c.glue_buffer();
  }

  /** @param {string} text */
  putText(text) {
    if (typeof text !== "string" || text.includes("\0")) throw new KbdpanelError(ERR.ARGUMENT);
    return this.put(new TextEncoder().encode(`${text}\0`));
  }

  /** @param {string} settings @param {Call} checker */
  putSettings(settings, checker) {
    const address = this.putText(settings);
    const error = checker(address);
    if (error) throw new KbdpanelError(error, this.text(this.c.glue_why()));
    return address;
  }
}

const shared = await Library.load();

/** An error in the library's words. `code` is a kbdpanel_error. */
export class KbdpanelError extends Error {
  /** @param {number} code @param {string} [message] */
  constructor(code, message = shared.text(shared.c.kbdpanel_strerror(code))) {
    super(message);
    this.name = "KbdpanelError";
    this.code = code;
  }
}

/** @param {number} result */
function check(result) {
  if (result < 0) throw new KbdpanelError(result);
  return result;
}

/** WebAssembly would round or wrap what is not a whole number. @param {number} fen */
function toInt64(fen) {
  if (Number.isSafeInteger(fen)) return BigInt(fen);
  throw new KbdpanelError(ERR.ARGUMENT, "an amount is a whole number of fen, such as 1250");
}

/** Reads an amount as people type it: "12.5" is 1250. @param {string} text */
export function parseAmount(text) {
  check(shared.c.glue_parse_amount(shared.putText(text)));
  const fen = Number(shared.c.glue_value());
  if (!Number.isSafeInteger(fen)) throw new KbdpanelError(ERR.RANGE);
  return fen;
}

/** Writes 1250 as "12.50". @param {number} fen */
export function formatAmount(fen) {
  const { c } = shared;
  check(c.kbdpanel_amount_format(toInt64(fen), c.glue_buffer(), c.glue_buffer_size()));
  return shared.text(c.glue_buffer());
}

/** The models, as the setting `keypad` names them. @type {string[]} */
export const KEYPADS = [];
for (let name; (name = shared.c.kbdpanel_keypad_name(KEYPADS.length));)
  KEYPADS.push(shared.text(name));

const CLOCK_JITTER_MS = 250;
let lastLead = Date.now() - performance.now();
let slept = 0;

/**
 * Milliseconds that only count up. performance.now() may stop while the computer sleeps, and
 * Date.now() may be set back, so this is the former, plus each leap forward of the latter.
 */
function now() {
  const steady = performance.now();
  const lead = Date.now() - steady;
  if (lead - lastLead > CLOCK_JITTER_MS) slept += lead - lastLead;
  lastLead = lead;
  return steady + slept;
}

const LINE_ERRORS = ["BreakError", "BufferOverrunError", "FramingError", "ParityError"];
// What a port loses may be a whole key report. Noise in its place lets the library know.
const LOST_BYTES = new Uint8Array(16);
const INBOX_MAX = 65536;

/** An open port as the library wants it: reads and writes that never wait. */
class Link {
  /** @type {number[]} */
  #inbox = [];
  #gone = false;
  #port;
  #writer;
  /** @type {ReadableStreamDefaultReader<Uint8Array> | undefined} */
  #reader;
  #receiving;
  /** Ends the current rest(). */
  wake = () => {};

  /** @param {Port} port @param {number} baudRate */
  static async open(port, baudRate) {
    await port.open({ baudRate });
    // Some keypads are silent without these; some ports have no such lines, and refuse.
    await port.setSignals({ dataTerminalReady: true, requestToSend: true }).catch(() => {});
    return new Link(port);
  }

  /** @param {Port} port */
  constructor(port) {
    this.#port = port;
    this.#writer = port.writable?.getWriter();
    this.#receiving = this.#receive();
  }

  /** After a line error, Web Serial has a new stream to read. */
  async #receive() {
    while (!this.#gone && (this.#reader = this.#port.readable?.getReader())) {
      try {
        for (let got; !(got = await this.#reader.read()).done;) this.#take(got.value);
        break;
      } catch (error) {
        if (!(error instanceof Error && LINE_ERRORS.includes(error.name))) break;
        this.#take(LOST_BYTES);
      } finally {
        this.#reader.releaseLock();
      }
    }
    this.#lose();
  }

  /** @param {Uint8Array} bytes */
  #take(bytes) {
    if (this.#inbox.length > INBOX_MAX) return;
    for (const byte of bytes) this.#inbox.push(byte);
    if (this.#inbox.length > INBOX_MAX) this.#inbox.push(...LOST_BYTES);
    this.wake();
  }

  #lose() {
    this.#gone = true;
    this.wake();
  }

  /** @param {Uint8Array} into */
  read(into) {
    const bytes = this.#inbox.splice(0, into.length);
    into.set(bytes);
    return bytes.length || (this.#gone ? -1 : 0);
  }

  /** @param {Uint8Array} bytes */
  write(bytes) {
    if (this.#gone || !this.#writer) return -1;
    if ((this.#writer.desiredSize ?? 1) <= 0) return 0;
    this.#writer.write(bytes).catch(() => this.#lose());
    return bytes.length;
  }

  /** Waits for input, or for `ms` unless that is -1. @param {number} ms @returns {Promise<void>} */
  rest(ms) {
    return new Promise((resolve) => {
      const timer = ms < 0 ? undefined : setTimeout(resolve, ms);
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  /** It does not fail, though each step does on a port that was unplugged. */
  async close() {
    this.#lose();
    await this.#reader?.cancel().catch(() => {});
    await this.#receiving;
    this.#writer?.releaseLock();
    await this.#port.close().catch(() => {});
  }
}

const FLUSH_MS = 2000;

/** One sale at a time, charged once, and only what the glass shows. It comes from Till.open(). */
export class Till {
  #library;
  #link;
  #asking = false;
  /** @type {Promise<void> | undefined} */
  #closed;
  /**
   * The firmware version, or null if the keypad gave none as the till opened. The text is the
   * device's own, so never treat it as HTML. @type {string | null}
   */
  version = null;

  /**
   * Opens a port, which must be closed, and starts a till on it.
   * @param {Port} port
   * @param {string} [settings] As for kbdpanel_configure(), such as "keypad=jk138".
   * @param {Trace} [trace] Is given each frame on the wire, and any noise.
   */
  static async open(port, settings = "", trace = undefined) {
    /** @type {Record<string, (context: number, ...args: number[]) => number | void>} */
    const host = {
      host_read: (_, address, capacity) => link.read(library.bytes(address, capacity)),
      host_write: (_, address, size) => link.write(library.bytes(address, size).slice()),
      host_now: now,
      host_trace: (_, type, address, size) => { // later, for it may throw or call the till
        const bytes = library.bytes(address, size).slice();
        if (trace) queueMicrotask(() => trace(TRACES[type], bytes));
      },
    };
    const library = await Library.load(host);
    const { c } = library;
    const address = library.putSettings(settings, c.glue_check_settings);
    const baud = new URLSearchParams(settings).getAll("baud").pop() ?? 9600;
    const link = await Link.open(port, Number(baud));
    const till = new Till(library, link);

    check(c.glue_ask_version(address));
    let size;
    while ((size = c.glue_poll_version()) === ERR.BUSY) await till.#rest();
    if (size >= 0) till.version = new TextDecoder().decode(library.bytes(c.glue_version(), size));
    check(c.glue_start_till(address));
    return till;
  }

  /** @private @param {Library} library @param {Link} link */
  constructor(library, link) {
    this.#library = library;
    this.#link = link;
  }

  #rest() {
    const { c } = this.#library;
    return this.#link.rest(c.kbdpanel_timeout(c.glue_panel()));
  }

  /** The library, unless the till is closed. */
  get #c() {
    if (this.#closed) throw new KbdpanelError(ERR.CLOSED);
    return this.#library.c;
  }

  /**
   * Runs the till until it has news, or gives null once it is closed. It throws if the port has
   * gone. The till runs only inside this call, so ask again soon, unless a sale is pending.
   * @returns {Promise<News | null>}
   */
  async next() {
    if (this.#asking) throw new KbdpanelError(ERR.BUSY);
    while (!this.#closed) {
      const type = NEWS[check(this.#c.glue_next())];
      if (type !== "nothing") {
        const value = Number(this.#c.glue_value());
        return {
          type,
          fen: type === "pay" || type === "refund" ? value : 0,
          code: type === "key" ? value : 0,
          error: value < 0 ? new KbdpanelError(value) : null,
        };
      }
      this.#asking = true;
      await this.#rest();
      this.#asking = false;
    }
    return null;
  }

  async *[Symbol.asyncIterator]() {
    for (let news; (news = await this.next());) yield news;
  }

  /** @param {Call} call @param {(number | bigint)[]} args */
  #tell(call, ...args) {
    check(call(this.#c.glue_till(), ...args));
    this.#link.wake(); // its next deadline has changed
  }

  /** Ends the pending sale. @param {"paid" | "failed" | "cancelled" | "recorded"} outcome */
  finish(outcome) {
    this.#tell(this.#c.kbdpanel_till_finish, OUTCOMES.indexOf(outcome));
  }

  /** Shows the program's amount, for the cashier to accept or cancel. @param {number} fen */
  offer(fen) {
    this.#tell(this.#c.kbdpanel_till_offer, toInt64(fen));
  }

  /** Takes the offer back. */
  withdraw() {
    this.#tell(this.#c.kbdpanel_till_withdraw);
  }

  /** Has refunds handed over; they must be finished like sales. @param {boolean} allowed */
  allowRefunds(allowed) {
    this.#tell(this.#c.kbdpanel_till_allow_refunds, allowed ? 1 : 0);
  }

  /** Sets the largest total; 0 leaves only the limit of the glass. @param {number} fen */
  setLimit(fen) {
    this.#tell(this.#c.kbdpanel_till_set_limit, toInt64(fen));
  }

  /** Lights 0 to 4 signal bars. @param {number} bars */
  setSignal(bars) {
    this.#tell(this.#c.kbdpanel_till_set_signal, (bars | 0) === bars ? bars : -1);
  }

  /** @param {"g" | "w" | "bluetooth" | "usb"} icon @param {boolean} lit */
  setIcon(icon, lit) {
    this.#tell(this.#c.kbdpanel_till_set_icon, ICONS.indexOf(icon), lit ? 1 : 0);
  }

  /** The model, or null until the keypad has told it. */
  get keypad() {
    return KEYPADS[this.#c.kbdpanel_get_keypad(this.#c.glue_panel())] ?? null;
  }

  /** Ends the till, lets its last picture reach the glass, and closes the port. */
  close() {
    return (this.#closed ??= this.#close());
  }

  async #close() {
    const { c } = this.#library;
    const deadline = now() + FLUSH_MS;
    this.#link.wake();
    c.kbdpanel_till_close(c.glue_till());
    while (c.glue_poll_flush() && now() < deadline) await this.#rest();
    await this.#link.close();
  }
}

/** A keypad that runs in real time, from Simulator.create(). Open it like a serial port. */
export class Simulator {
  #library;
  #sim;
  #time = now();
  /** @type {number | undefined} */
  #timer;
  /** @type {ReadableStreamDefaultController<Uint8Array> | null} */
  #input = null;
  /** @type {ReadableStream<Uint8Array> | null} */
  readable = null;
  /** @type {WritableStream<Uint8Array> | null} */
  writable = null;
  /** Is called when the view may have changed. */
  onchange = () => {};

  /** @param {string} [settings] As for kbdpanel_sim_configure(), such as "keypad=jk165". */
  static async create(settings = "") {
    const library = await Library.load();
    const { c } = library;
    check(c.glue_sim_start(library.putSettings(settings, c.glue_sim_check_settings)));
    return new Simulator(library);
  }

  /** @private @param {Library} library */
  constructor(library) {
    this.#library = library;
    this.#sim = library.c.glue_sim();
  }

  /** Brings its clock up to now, does `action`, and passes on what has come down the cable. */
  #run(action = () => 0) {
    const { c } = this.#library;
    const elapsed = Math.max(0, Math.floor(now() - this.#time));
    this.#time += elapsed;
    c.kbdpanel_sim_advance(this.#sim, BigInt(elapsed * 1000));
    const result = action();

    let size;
    while ((size = c.glue_sim_read()) > 0)
      this.#input?.enqueue(this.#library.bytes(c.glue_buffer(), size).slice());
    if (size < 0) {
      this.#input?.error(new DOMException("unplugged", "NetworkError"));
      this.#input = null;
    }

    const microseconds = Number(c.kbdpanel_sim_advance(this.#sim, 0n));
    clearTimeout(this.#timer);
    if (microseconds >= 0 && size === 0)
      this.#timer = setTimeout(() => this.#run(), Math.ceil(microseconds / 1000));
    queueMicrotask(() => this.onchange());
    check(result);
  }

  async open() {
    if (this.writable) throw new KbdpanelError(ERR.IN_USE);
    const library = this.#library;
    this.readable = new ReadableStream({
      start: (input) => void (this.#input = input),
      cancel: () => void (this.#input = null),
    });
    this.writable = new WritableStream({
      write: (bytes) => this.#run(() => library.c.glue_sim_write(library.put(bytes), bytes.length)),
    });
  }

  async setSignals() {}

  async close() {
    this.#input?.close();
    this.#input = this.readable = this.writable = null;
  }

  /** Changes settings, such as "mute=1" to cut the cable. @param {string} settings */
  configure(settings) {
    const { c } = this.#library;
    const address = this.#library.putSettings(settings, c.glue_sim_check_settings);
    this.#run(() => c.kbdpanel_sim_configure(this.#sim, address));
  }

  /** What is on each of the model's keys, such as "7" or "pay", and its code. */
  get keys() {
    /** @type {Map<string, number>} */
    const keys = new Map();
    for (let code = 0; code <= 0xff; code++) {
      const cap = this.#library.c.kbdpanel_sim_key_cap(this.#sim, code);
      if (cap) keys.set(this.#library.text(cap), code);
    }
    return keys;
  }

  /** Presses and releases one of `keys`. @param {string} key */
  press(key) {
    const code = this.keys.get(key);
    if (code === undefined) throw new KbdpanelError(ERR.UNSUPPORTED);
    for (const down of [1, 0])
      this.#run(() => this.#library.c.kbdpanel_sim_set_code(this.#sim, code, down));
  }

  /** Cuts the power for a moment. */
  restart() {
    this.#run(() => (this.#library.c.kbdpanel_sim_restart(this.#sim), 0));
  }

  /** @param {string} version */
  setVersion(version) {
    check(this.#library.c.kbdpanel_sim_set_version(this.#sim, this.#library.putText(version)));
  }

  /** @returns {View} */
  look() {
    const library = this.#library;
    const { c } = library;
    const text = library.text(c.glue_sim_look());
    const icons = ICONS.map((name, icon) => ({ name, lit: c.glue_view_icon(icon) }));
    return {
      keypad: library.text(c.glue_view_keypad()),
      text,
      cells: [...library.bytes(c.glue_view_cells(), c.glue_view_cell_count())],
      signal: c.glue_view_signal() < 0 ? null : c.glue_view_signal(),
      icons: Object.fromEntries(icons.filter((i) => i.lit >= 0).map((i) => [i.name, i.lit > 0])),
      speaksKeys: Boolean(c.glue_view_speaks_keys()),
      spoken: c.glue_view_spoken(),
      phrase: PHRASES[c.glue_view_phrase()] ?? "",
    };
  }
}
