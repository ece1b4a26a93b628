import com.sun.jna.Platform;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;

/**
 * {@code FatJar JAR LIBRARY} packs the binding and that library, and loads them as a fat jar's
 * launcher does. The first use is on a pool thread, whose class loader cannot see inside.
 */
public final class FatJar {
    private FatJar() {
    }

    /** Prints an amount, which needs the library. */
    public static void main(String[] args) throws Exception {
        File jar = new File(args[0]);
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar.toPath()))) {
            for (File file : new File(".").listFiles((at, name) -> name.matches("Till.*class"))) {
                out.putNextEntry(new JarEntry(file.getName()));
                Files.copy(file.toPath(), out);
            }
            out.putNextEntry(new JarEntry(Platform.RESOURCE_PREFIX + "/libkbdpanel-bundled.so"));
            Files.copy(new File(args[1]).toPath(), out);
        }
        URL jna = Platform.class.getProtectionDomain().getCodeSource().getLocation();
        ClassLoader loader = new URLClassLoader(new URL[] {jar.toURI().toURL(), jna}, null);
        ExecutorService pool = Executors.newSingleThreadExecutor();
        try {
            System.out.println(pool.submit(() -> loader.loadClass("Till")
                    .getMethod("formatAmount", long.class).invoke(null, 1250L)).get());
        } finally {
            pool.shutdown();
        }
    }
}
