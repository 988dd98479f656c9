package org.kith.shell.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;

class PrinterTest {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final Printer printer = new Printer(Console.of(InputStream.nullInputStream(), out, err), true, false);

    @Test
    void anIncompleteAnswerSaysWhyAndExitsWithThree() {
        Reply reply =
                Reply.of(() -> Json.object("mean", Double.NaN), page -> {}).lacking(List.of("a peer is dead"));
        assertThat(printer.print("hops", reply).then(Status.DONE).exitCode()).isEqualTo(3);
        assertThat(out.toString(UTF_8))
                .contains("\"ok\":true,\"complete\":false,\"result\":{\"mean\":null}", "[\"a peer is dead\"]");
    }

    @Test
    void runningOutOfMemoryNamesTheRemedy() {
        Status status = printer.attempt("load", "", () -> {
            throw new CompletionException(new OutOfMemoryError());
        });
        assertThat(status).isEqualTo(Status.FAILED);
        assertThat(err.toString(UTF_8)).contains("out of memory", "KITH_OPTS=-Xmx");
    }
}
