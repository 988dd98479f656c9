package org.kith.testbed.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.kith.overlay.KithException;
import org.kith.testbed.report.ReportFolder;

/** Every finished run, one JSON object a line. The file only grows, so nothing that was measured is ever lost. */
final class RunJournal {
    static final String FILE = "journal.jsonl";

    private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

    private record Line(String run, Observation found) {}

    private final ReportFolder folder;
    private final Map<String, Observation> byRun = new HashMap<>();

    /** With {@code resume} it starts from what the folder's file holds. Of two lines for one run the later counts. */
    RunJournal(ReportFolder folder, boolean resume) {
        this.folder = folder;
        Path file = folder.resolve(FILE);
        String earlier;
        try {
            earlier = Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8) : "";
        } catch (IOException e) {
            throw new KithException(file + ": cannot be read; move it away, or choose another folder", e);
        }
        if (!earlier.isEmpty() && !earlier.endsWith("\n")) {
            folder.append(FILE, "\n");
        }
        if (resume) {
            earlier.lines().flatMap(text -> parse(text).stream()).forEach(line -> byRun.put(line.run, line.found));
        }
    }

    /** A line that a crash cut short stands for no run, which is then done again. */
    private static Optional<Line> parse(String text) {
        try {
            return Optional.ofNullable(GSON.fromJson(text, Line.class));
        } catch (RuntimeException e) {
            return Optional.empty();
        }
    }

    Optional<Observation> find(ExperimentRun run) {
        return Optional.ofNullable(byRun.get(run.key()));
    }

    void add(ExperimentRun run, Observation found) {
        folder.append(FILE, GSON.toJson(new Line(run.key(), found)) + "\n");
        byRun.put(run.key(), found);
    }
}
