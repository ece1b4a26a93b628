// A whole till through P/Invoke: `Till PORT` prints each sale. include/kbdpanel/till.h has the
// other calls and events. On Windows, put libkbdpanel-1.dll beside the program. On Linux, put
// libkbdpanel.so.1 there or install it; Mono also needs Till.exe.config.
using System;
using System.Runtime.InteropServices;
using System.Text;

static class Till
{
    const string Library = "libkbdpanel-1.dll";
    const int Pay = 1; // KBDPANEL_TILL_PAY

    enum Result { Paid = 1, Failed = 2, Unknown = 5 } // enum kbdpanel_outcome

#if NETCOREAPP // .NET Core 3 and later, which do not read Till.exe.config
    static Till() => NativeLibrary.SetDllImportResolver(typeof(Till).Assembly, (_, from, paths) =>
        RuntimeInformation.IsOSPlatform(OSPlatform.Linux)
            ? NativeLibrary.Load("libkbdpanel.so.1", from, paths) : IntPtr.Zero);
#endif

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    static extern int kbdpanel_till_open(ref IntPtr till, byte[] port, string settings);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    static extern int kbdpanel_till_next(IntPtr till, int timeoutMs, out long value);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    static extern int kbdpanel_till_finish(IntPtr till, Result result);

    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    static extern void kbdpanel_till_close(IntPtr till);

    // Not a string, which the runtime would try to free.
    [DllImport(Library, CallingConvention = CallingConvention.Cdecl)]
    static extern IntPtr kbdpanel_strerror(int error);

    static volatile bool stopping;

    // Your payment code; it may take a minute. It has three results: Paid, Failed if you know that
    // no money moved, and Unknown for all else, such as a timeout.
    static Result Charge(long fen)
    {
        Console.WriteLine("pay {0}.{1:00}", fen / 100, fen % 100);
        return Result.Paid;
    }

    static Result Sell(long fen)
    {
        try {
            return Charge(fen);
        } catch (Exception error) {
            Console.Error.WriteLine(error);
            return Result.Unknown;
        }
    }

    static string Describe(int error) => Marshal.PtrToStringAnsi(kbdpanel_strerror(error));

    static int Main(string[] args)
    {
        if (args.Length != 1) {
            Console.Error.WriteLine("usage: Till PORT");
            return 2;
        }
        // At Ctrl-C, a charge that is running still gets its result.
        Console.CancelKeyPress += (sender, press) => press.Cancel = stopping = true;

        IntPtr till = IntPtr.Zero;
        int got = kbdpanel_till_open(ref till, Encoding.UTF8.GetBytes(args[0] + "\0"), "labels=1");
        while (got >= 0 && !stopping) {
            long value;
            got = kbdpanel_till_next(till, 200, out value);
            if (got == Pay)
                kbdpanel_till_finish(till, Sell(value));
            else if (got > 0 && value < 0)
                Console.Error.WriteLine("trouble: " + Describe((int)value));
        }
        kbdpanel_till_close(till);
        if (got < 0)
            Console.Error.WriteLine("Till: " + Describe(got));
        return got < 0 ? 1 : 0;
    }
}
