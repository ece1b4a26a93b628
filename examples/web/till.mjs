// A till in Node, with the packages kbdpanel and serialport: node till.mjs /dev/ttyUSB0
import { Till, formatAmount } from "kbdpanel";
import { SerialPort } from "serialport";

/**
 * Your payment code. It has three results: "paid", "failed" if you know that no money moved, and
 * "unknown" for all else, such as a timeout.
 * @param {number} fen @returns {Promise<"paid" | "failed" | "unknown">}
 */
async function charge(fen) {
  console.log(`pay ${formatAmount(fen)}`);
  return "paid";
}

const port = new SerialPort({ path: process.argv[2], baudRate: 9600 });
const till = await Till.open(port, "labels=1");
let selling = Promise.resolve();
for (const signal of ["SIGINT", "SIGTERM"]) // A charge that is running still gets its result.
  process.on(signal, () => selling.then(() => till.close()));
try {
  for await (const { sale } of till) {
    if (!sale) continue;
    selling = charge(sale.fen).then(sale.finish, (error) => {
      console.error(error);
      sale.finish("unknown");
    });
    await selling;
  }
} finally {
  await till.close();
}
