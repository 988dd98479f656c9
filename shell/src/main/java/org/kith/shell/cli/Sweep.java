package org.kith.shell.cli;

import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.kith.shell.input.Syntax;
import org.kith.shell.output.UsageException;
import org.kith.testbed.Transport;
import org.kith.testbed.experiment.Experiment;
import org.kith.testbed.experiment.Experiments;
import org.kith.testbed.experiment.Setup;
import org.kith.testbed.experiment.Size;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * Turns {@code --vary} and {@code --by} into testbeds. Each value is read as {@link TestbedFlags} reads it, so every flag
 * there can be swept.
 *
 * @param fixed the values of the testbed flags that were given as usual
 */
record Sweep(ListMultimap<String, String> fixed) {
    private static final List<String> FLAGS = Syntax.of(new TestbedFlags()).getCommandSpec().options().stream()
            .map(OptionSpec::longestName)
            .toList();

    /** The testbed flags of a command line, with their values as typed. */
    static ListMultimap<String, String> testbedFlags(ParseResult parsed) {
        ListMultimap<String, String> given = LinkedListMultimap.create();
        for (OptionSpec option : parsed.matchedOptionsSet()) {
            if (FLAGS.contains(option.longestName())) {
                given.putAll(
                        option.longestName(),
                        option.typeInfo().isBoolean()
                                ? List.of(option.<Boolean>getValue().toString())
                                : option.originalStringValues());
            }
        }
        return given;
    }

    /** Each of the two lists is a flag's name and its values, or empty. */
    Experiment over(List<String> vary, List<String> by, Size size) {
        if (vary.isEmpty()) {
            throw new UsageException("say what to sweep, as in --vary near 10 30 70");
        }
        String across = flag(vary);
        String between = by.isEmpty() ? "" : flag(by);
        if (across.equals(between)) {
            throw new UsageException("--vary and --by both name " + across + "; give each its own flag");
        }
        List<Experiments.Step> steps = new ArrayList<>();
        for (String series : by.isEmpty() ? List.of("") : values(by)) {
            for (String value : values(vary)) {
                ListMultimap<String, String> flags = LinkedListMultimap.create(fixed);
                flags.removeAll("--seed");
                flags.put("--" + across, value);
                if (!by.isEmpty()) {
                    flags.put("--" + between, series);
                }
                steps.add(new Experiments.Step(value, series, setup(flags)));
            }
        }
        return Experiments.sweep(across, between, steps, size);
    }

    private String flag(List<String> words) {
        String name = words.get(0);
        if (!FLAGS.contains("--" + name)) {
            throw new UsageException("'" + name + "' is no testbed flag; name one of "
                    + String.join(", ", FLAGS).replace("--", "") + ", and then its values with spaces between");
        }
        if (name.equals("seed")) {
            throw new UsageException("--repeats varies the seed, and the runs' CSV file has a row for each");
        }
        if (fixed.containsKey("--" + name)) {
            throw new UsageException("--" + name + " is both swept and given; leave one of the two out");
        }
        return name;
    }

    /** A whole number may be typed as 10,000, and must still take its place on a numeric axis. */
    private static List<String> values(List<String> words) {
        boolean whole = Syntax.of(new TestbedFlags())
                        .getCommandSpec()
                        .findOption(words.get(0))
                        .type()
                == Integer.class;
        return words.stream()
                .skip(1)
                .map(value -> whole ? Syntax.ungrouped(value) : value)
                .distinct()
                .toList();
    }

    private static Setup setup(ListMultimap<String, String> given) {
        TestbedFlags flags = new TestbedFlags();
        try {
            Syntax.of(flags)
                    .parseArgs(given.entries().stream()
                            .map(entry -> entry.getKey() + "=" + entry.getValue())
                            .toArray(String[]::new));
        } catch (ParameterException e) {
            throw UsageException.of(e, "kith experiment --help");
        }
        if (flags.data != null) {
            throw new UsageException("every run of a sweep starts afresh, so leave out --data");
        }
        if (!given.containsKey("--transport")) {
            flags.transport = Transport.SIM;
        }
        Map<String, String> settings = new LinkedHashMap<>();
        given.asMap().forEach((flag, values) -> settings.put(flag.substring(2), String.join(" ", values)));
        return new Setup(settings, flags::options);
    }
}
