package org.kith.shell.command;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kith.shell.output.Json;
import org.kith.shell.output.Reply;
import org.kith.shell.output.Text;
import org.kith.testbed.Churn;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

@Command(name = "churn", description = "For a while, crash random nodes and start a new one for each.")
final class ChurnAction implements Action {
    private static final int STEPS = 100;

    @Option(
            names = "--lifetime",
            paramLabel = "TIME",
            converter = Times.class,
            description = "The nodes' median lifetime, such as 90s or 47m. Default: 10m.")
    Duration lifetime = Duration.ofMinutes(10);

    @Option(
            names = "--for",
            paramLabel = "TIME",
            converter = Times.class,
            description = "For how long, in simulated time on sim. Default: 1m.")
    Duration time = Duration.ofMinutes(1);

    @Override
    public Reply run(Session session) {
        Churn churn = session.testbed().churn(lifetime, session.current());
        for (int step = 1; step <= STEPS; step++) {
            churn.runFor(time.dividedBy(STEPS));
            session.progress().update("churning", step, STEPS);
        }
        return Reply.of(
                () -> Json.object("replaced", churn.crashes()),
                page -> page.line(Text.count(churn.crashes(), "node") + " crashed and replaced"));
    }

    /** A number and a unit. */
    static final class Times implements ITypeConverter<Duration> {
        private static final Pattern FORM = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,6})?)(s|m|min|h)");

        @Override
        public Duration convert(String typed) {
            Matcher parts = FORM.matcher(typed);
            if (!parts.matches()) {
                throw new TypeConversionException("'" + typed + "' is not a time such as 90s, 1.4m or 2h");
            }
            int seconds = parts.group(2).equals("s") ? 1 : parts.group(2).equals("h") ? 3600 : 60;
            return Duration.ofMillis(Math.round(Double.parseDouble(parts.group(1)) * seconds * 1000));
        }
    }
}
