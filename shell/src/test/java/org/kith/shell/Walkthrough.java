package org.kith.shell;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The commands that a page shows in its indented blocks, each with what is typed into it and what it prints. */
record Walkthrough(List<Walkthrough.Step> steps) {
    private static final Pattern PROGRAM = Pattern.compile("(?:\\$ )?(\\./kith .*)");
    private static final Pattern TYPED = Pattern.compile("(?:kith \\S+(?: \\[\\S+])?| +)> (.*)");

    /** @param shown lines that its output must have, in this order */
    record Step(String command, List<String> typed, List<String> shown) {}

    static Walkthrough of(Path page) throws IOException {
        List<Step> steps = new ArrayList<>();
        boolean transcript = false;
        for (String indented : Files.readAllLines(page)) {
            if (!indented.startsWith("    ")) {
                transcript = false;
                continue;
            }
            String line = indented.substring(4);
            Matcher program = PROGRAM.matcher(line);
            Matcher typed = TYPED.matcher(line);
            if (program.matches()) {
                steps.add(new Step(program.group(1), new ArrayList<>(), new ArrayList<>()));
                transcript = line.startsWith("$");
            } else if (typed.matches()) {
                Iterables.getLast(steps).typed.add(typed.group(1));
                transcript = true;
            } else if (transcript && !line.equals("...") && !line.startsWith("cost: ")) {
                Iterables.getLast(steps).shown.add(line);
            }
        }
        return new Walkthrough(steps);
    }
}
