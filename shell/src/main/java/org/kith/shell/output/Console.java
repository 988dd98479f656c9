package org.kith.shell.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Strings;
import com.google.common.base.Suppliers;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import org.jline.terminal.spi.SystemStream;
import org.jline.terminal.spi.TerminalProvider;
import org.slf4j.LoggerFactory;

/** The three standard streams, in UTF-8, and what is known of the terminal behind them. */
public final class Console {
    private static final int USUAL_WIDTH = 80;

    private final InputStream in;
    private final PrintWriter out;
    private final PrintWriter err;
    private final Supplier<Optional<TerminalProvider>> terminals;
    private final Map<SystemStream, Boolean> isTerminal = new ConcurrentHashMap<>();
    private volatile boolean hungUp;

    private Console(
            InputStream in, OutputStream out, OutputStream err, Supplier<Optional<TerminalProvider>> terminals) {
        this.in = in;
        this.out = new PrintWriter(out, false, UTF_8);
        this.err = new PrintWriter(err, true, UTF_8);
        this.terminals = terminals;
    }

    /** This process's own. It bypasses {@code System.out}, which hides failed writes. */
    public static Console system() {
        return new Console(
                new InterruptibleInput(),
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                Suppliers.memoize(Console::provider));
    }

    /** Streams that are no terminal. */
    public static Console of(InputStream in, OutputStream out, OutputStream err) {
        return new Console(in, out, err, Optional::empty);
    }

    private static Optional<TerminalProvider> provider() {
        for (String name : List.of("jni", "exec")) {
            try {
                return Optional.of(TerminalProvider.load(name));
            } catch (IOException | LinkageError e) {
                LoggerFactory.getLogger(Console.class).debug("No terminal access through {}", name, e);
            }
        }
        return Optional.empty();
    }

    public InputStream in() {
        return in;
    }

    public PrintWriter out() {
        return out;
    }

    PrintWriter err() {
        return err;
    }

    /** Blocks until the thread is interrupted, which is what a signal to end the process does. */
    public void awaitSignal() {
        try {
            new CountDownLatch(hungUp ? 0 : 1).await();
        } catch (InterruptedException e) {
            hangUp();
        }
    }

    public void hangUp() {
        hungUp = true;
    }

    /** Whether to stop: the process was told to end, or its output goes nowhere. */
    public boolean isHungUp() {
        return hungUp || out.checkError();
    }

    /** Whether someone types the input and can see a prompt. */
    public boolean isInteractive() {
        return isTerminal(SystemStream.Input) && (isTerminal(SystemStream.Error) || isTerminal(SystemStream.Output));
    }

    boolean isTerminal(SystemStream stream) {
        return isTerminal.computeIfAbsent(
                stream,
                s -> terminals.get().map(provider -> provider.isSystemStream(s)).orElse(false));
    }

    /** Whether the stream takes escape sequences. */
    boolean isSmart(SystemStream stream) {
        return isTerminal(stream) && !"dumb".equals(System.getenv("TERM"));
    }

    public static boolean wantsColour() {
        return Strings.isNullOrEmpty(System.getenv("NO_COLOR"));
    }

    /** The columns that the stream has now. Files and pipes have no limit. */
    int width(SystemStream stream) {
        if (!isTerminal(stream)) {
            return Integer.MAX_VALUE;
        }
        int width = terminals.get().orElseThrow().systemStreamWidth(stream);
        return width > 0 ? width : USUAL_WIDTH;
    }

    /** Unlike {@code System.in}, it lets an interrupt end the wait for input. */
    private static final class InterruptibleInput extends FileInputStream {
        InterruptibleInput() {
            super(FileDescriptor.in);
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            try {
                return getChannel().read(ByteBuffer.wrap(into, offset, length));
            } catch (ClosedByInterruptException e) {
                throw new CancellationException();
            }
        }
    }
}
