/** A whole till: {@code TillExample PORT} prints each sale. Trouble goes to standard error. */
public final class TillExample {
    private TillExample() {
    }

    /** Runs until Ctrl-C. */
    public static void main(String[] args) throws InterruptedException {
        if (args.length != 1) {
            System.err.println("usage: TillExample PORT");
            System.exit(2);
        }
        try (Till till = Till.open(args[0])) {
            Runtime.getRuntime().addShutdownHook(new Thread(till::close)); // blanks the glass
            till.allowRefunds(true);
            for (Till.Sale sale = till.nextSale(); sale != null; sale = till.nextSale()) {
                System.out.println(sale); // your payment code, for sale.kind() and sale.fen()
                sale.finish(Till.Outcome.PAID);
            }
        } catch (Till.TillException e) {
            System.err.println("TillExample: " + e.getMessage());
            System.exit(1);
        }
    }
}
