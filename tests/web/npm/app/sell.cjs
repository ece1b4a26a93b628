// One sale on the module's own simulator, in real time. It prints the amount once the display shows PAId.
module.exports = async function sell({ Simulator, Till, formatAmount }) {
  const keypad = await Simulator.create();
  const till = await Till.open(keypad);
  let charged = 0;
  // A loaded machine may stall, and then the cashier types it again.
  const cashier = setInterval(() => "cancel 1 2 dot 5 pay".split(" ").forEach((key) => keypad.press(key)), 1000);
  keypad.onchange = () => keypad.look().text.endsWith("PAId") && till.close();
  for await (const { sale } of till) {
    if (!sale) continue;
    clearInterval(cashier);
    charged += sale.fen;
    sale.finish("paid");
  }
  console.log(`paid ${formatAmount(charged)}`);
};
