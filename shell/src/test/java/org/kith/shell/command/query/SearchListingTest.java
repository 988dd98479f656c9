package org.kith.shell.command.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ticker;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.kith.overlay.KithException;
import org.kith.shell.interpreter.Filters;
import org.kith.shell.output.Console;
import org.kith.shell.output.Json;
import org.kith.shell.output.Printer;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Status;
import org.kith.shell.output.StreamedList;

/** Lists the numbers without end, by a clock on which each takes a second. */
class SearchListingTest {
    private static final int LONG = 50_000;

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private int made;

    private Reply numbers(int seconds, IntConsumer onEach) {
        var clock = new Ticker() {
            @Override
            public long read() {
                return Duration.ofSeconds(made).toNanos();
            }
        };
        Iterable<Integer> numbers = () -> Stream.iterate(0, n -> n + 1).iterator();
        IntConsumer make = number -> {
            made++;
            onEach.accept(number);
        };
        var listing = new SearchListing<Integer>(
                "numbers",
                List.of(numbers),
                new Deadline(Duration.ofSeconds(seconds).minusMillis(1), clock),
                number -> {
                    make.accept(number);
                    return Json.object("n", number);
                },
                (listed, page) -> listed.print(0, Integer.MAX_VALUE, number -> {
                    make.accept(number);
                    page.line(number.toString());
                }));
        return Reply.of(() -> Json.object("from", 0), listing::print).streaming(listing);
    }

    private Reply numbers(int seconds) {
        return numbers(seconds, number -> {});
    }

    private static Status print(Reply reply, boolean json, OutputStream to) {
        var console = Console.of(InputStream.nullInputStream(), to, OutputStream.nullOutputStream());
        return new Printer(console, json, false).attempt("numbers", "", () -> reply);
    }

    private JsonObject printJson(Reply reply, Status expected) {
        assertThat(print(reply, true, out)).isEqualTo(expected);
        assertThat(out.toString(UTF_8)).hasLineCount(1);
        return JsonParser.parseString(out.toString(UTF_8)).getAsJsonObject();
    }

    private static Reply through(Reply reply, String... filter) {
        return reply.showing(Filters.parse(List.of(filter)).apply(reply.text()));
    }

    @Test
    void jsonIsWrittenAsItIsMadeAndEndsValidAndIncompleteAtTheDeadline() {
        JsonObject reply = printJson(
                numbers(
                        LONG,
                        number ->
                                assertThat(number < LONG - 1 || out.size() > 0).isTrue()),
                Status.INCOMPLETE);
        assertThat(reply.getAsJsonObject("result").getAsJsonArray("numbers")).hasSize(LONG);
        assertThat(reply.get("ok").getAsBoolean()).isTrue();
        assertThat(reply.get("complete").getAsBoolean()).isFalse();
        assertThat(reply.get("warnings").toString()).contains("the list was cut at the time limit");
    }

    @Test
    void theFirstItemsAreListedEvenIfTheSearchHasUsedUpTheTime() {
        assertThat(print(numbers(0), false, out)).isEqualTo(Status.INCOMPLETE);
        assertThat(out.toString(UTF_8).lines())
                .hasSize(StreamedList.ALWAYS_LISTED + 1)
                .endsWith("This answer is incomplete.");
    }

    @Test
    void aFailureOnTheWayEndsTheSameObject() {
        JsonObject reply = printJson(
                numbers(2 * LONG, number -> {
                    if (number == LONG) {
                        throw new KithException("the node is gone");
                    }
                }),
                Status.FAILED);
        assertThat(reply.getAsJsonObject("result").getAsJsonArray("numbers")).hasSize(LONG);
        assertThat(reply.get("ok").getAsBoolean()).isFalse();
        assertThat(reply.get("error").getAsString()).isEqualTo("the node is gone");
    }

    @Test
    void whatIsFilteredFromACutListIsIncomplete() {
        JsonObject reply = printJson(through(through(numbers(LONG), "grep", "7$"), "wc"), Status.INCOMPLETE);
        assertThat(reply.getAsJsonObject("result").get("count").getAsInt()).isEqualTo(LONG / 10);
    }

    @Test
    void headEndsTheListingAndIsComplete() {
        JsonObject reply = printJson(through(numbers(LONG), "head", "2"), Status.DONE);
        assertThat(reply.get("result")).hasToString("{\"lines\":[\"0\",\"1\"]}");
        assertThat(made).isLessThan(LONG);
    }

    @Test
    void aListingThatNobodyReadsEnds() {
        var closed = new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                throw new IOException("Broken pipe");
            }
        };
        assertThat(print(numbers(LONG), false, closed)).isEqualTo(Status.FAILED);
        assertThat(made).isLessThan(LONG);
    }
}
