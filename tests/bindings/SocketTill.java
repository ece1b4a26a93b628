import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Arrays;

/** TillExample on a transport of its own: {@code polled|pushed tcp:127.0.0.1:PORT?SETTINGS}. */
public final class SocketTill implements Till.Transport {
    private final Socket socket;

    private SocketTill(Socket socket) {
        this.socket = socket;
    }

    @Override
    public int read(byte[] buffer) throws IOException {
        InputStream in = socket.getInputStream();
        return in.available() > 0 ? in.read(buffer) : 0;
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        socket.getOutputStream().write(bytes);
    }

    /** As Android's usual driver does: a thread sits in a read that waits for ever. */
    private Till.Transport pushed() {
        Till.PushTransport link = new Till.PushTransport(this::write);
        Thread driver = new Thread(() -> {
            byte[] buffer = new byte[32];
            try {
                InputStream in = socket.getInputStream();
                for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
                    link.push(Arrays.copyOf(buffer, count));
                }
                throw new IOException("the simulator has gone");
            } catch (IOException e) {
                link.fail(e);
            }
        });
        driver.setDaemon(true);
        driver.start();
        return link;
    }

    static SocketTill connect(String port) throws IOException {
        return new SocketTill(new Socket(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}),
                Integer.parseInt(port.split("[:?]")[2])));
    }

    static Till open(String way, String port) throws IOException {
        SocketTill plain = connect(port);
        return Till.open("pushed".equals(way) ? plain.pushed() : plain, port.split("\\?")[1]);
    }

    /** Runs until it is ended. */
    public static void main(String[] args) throws IOException, InterruptedException {
        try (Till till = open(args[0], args[1])) {
            Runtime.getRuntime().addShutdownHook(new Thread(till::close));
            till.allowRefunds(true);
            for (Till.Sale sale = till.nextSale(); sale != null; sale = till.nextSale()) {
                System.out.println(sale);
                sale.finish(Till.Outcome.PAID);
                System.gc(); // the next sale needs the callbacks to have survived
            }
        }
    }
}
