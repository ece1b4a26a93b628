import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;

/** TillExample on a transport of its own, to {@code tcp:127.0.0.1:PORT?SETTINGS}. */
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

    /** Runs until it is ended. */
    public static void main(String[] args) throws IOException, InterruptedException {
        String[] parts = args[0].split("[:?]");
        int port = Integer.parseInt(parts[2]);
        try (Socket socket = new Socket(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port);
                Till till = Till.open(new SocketTill(socket), parts[3])) {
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
