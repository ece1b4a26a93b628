import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A whole till: {@code TillExample PORT} prints each sale. Trouble goes to standard error. */
public final class TillExample {
    private static volatile boolean stopping;

    private TillExample() {
    }

    /**
     * Your payment code, for sale.kind() and sale.fen(). It has three results: PAID, FAILED if you
     * know that no money moved, and UNKNOWN for all else, such as a timeout.
     */
    private static Till.Outcome charge(Till.Sale sale) throws Exception {
        System.out.println(sale);
        return Till.Outcome.PAID;
    }

    private static void sell(Till.Sale sale) throws Till.TillException {
        Till.Outcome result = Till.Outcome.UNKNOWN;
        try {
            result = charge(sale);
        } catch (Exception e) {
            e.printStackTrace();
        }
        sale.finish(result);
    }

    /** Runs until Ctrl-C. A charge that is running then still gets its result. */
    public static void main(String[] args) throws InterruptedException {
        if (args.length != 1) {
            System.err.println("usage: TillExample PORT");
            System.exit(2);
        }
        CompletableFuture<Void> closed = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            stopping = true;
            closed.join();
        }));
        try (Till till = Till.open(args[0], "labels=1")) {
            till.allowRefunds(true);
            while (!stopping) {
                Till.News event = till.next(250, TimeUnit.MILLISECONDS);
                if (event instanceof Till.Sale) {
                    sell((Till.Sale) event);
                } else if (event != null && event.isTrouble()) {
                    System.err.println(event);
                }
            }
        } catch (Till.TillException e) {
            System.err.println("TillExample: " + e.getMessage());
        } finally {
            closed.complete(null);
        }
        System.exit(stopping ? 0 : 1);
    }
}
