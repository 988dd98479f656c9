package org.kith.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.kith.shell.cli.RootCommand;
import org.kith.shell.output.Console;

/** One run of {@code kith} in this process. */
public record Run(int status, String out, String err) {
    public static final Path ROOT = Path.of(System.getProperty("kith.root"));

    /** How sh starts {@code kith} as a process of its own. */
    public static final String JAVA = "'%s/bin/java' -XX:TieredStopAtLevel=1 -cp '%s' %s"
            .formatted(System.getProperty("java.home"), System.getProperty("java.class.path"), Kith.class.getName());

    public static Run kith(Object... args) {
        return piped("", args);
    }

    public static Run piped(String input, Object... args) {
        var out = new ByteArrayOutputStream();
        var err = new ByteArrayOutputStream();
        int status = RootCommand.run(
                Console.of(new ByteArrayInputStream(input.getBytes(UTF_8)), out, err),
                Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
        return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** Fails unless every line of the output is a JSON object. */
    public List<JsonObject> replies() {
        return out.lines()
                .map(line -> JsonParser.parseString(line).getAsJsonObject())
                .toList();
    }

    public JsonObject result(int index) {
        JsonObject reply = replies().get(index);
        assertThat(reply.get("ok").getAsBoolean()).as(err).isTrue();
        return reply.getAsJsonObject("result");
    }
}
