package org.kith.shell.output;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class PageTest {
    private static List<String> print(int width, Consumer<Page> content) {
        var text = new StringWriter();
        content.accept(Page.on(new PrintWriter(text), width, false));
        return text.toString().lines().toList();
    }

    @Test
    void aTableWrapsToFitAndLosesNothing() {
        List<List<String>> rows = List.of(List.of("<http://example.org/a/long>", "7"), List.of("宇宙", "1,024"));
        assertThat(print(24, page -> page.table(List.of("s", "n"), rows)))
                .containsExactly(
                        "s                      n",
                        "─────────────────  ─────",
                        "<http://example.o      7",
                        "rg/a/long>",
                        "宇宙               1,024");
    }

    @Test
    void controlCharactersInDataNeverReachTheTerminal() {
        String hostile = "a\033[2J\u009B\r\u202Eb";
        String shown = "a\\u001B[2J\\u009B\\u000D\\u202Eb";
        assertThat(print(80, page -> page.table(List.of("x"), List.of(List.of(hostile)))))
                .contains(shown);
        String json = Json.line(Json.object("x", hostile));
        assertThat(json).matches("\\p{Print}+");
        assertThat(JsonParser.parseString(json).getAsJsonObject().get("x").getAsString())
                .isEqualTo(hostile);
    }

    @Test
    void aHistogramShowsEvenTheRarestValue() {
        assertThat(print(40, page -> page.histogram("hops", "sent", new long[] {0, 999, 0, 1, 0})))
                .containsExactly(
                        "hops  sent  share",
                        "────  ────  ─────",
                        "   1   999  99.9%  ██████████",
                        "   2     0   0.0%",
                        "   3     1   0.1%  █");
    }
}
