package org.kith.bench;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.kith.overlay.KithException;
import picocli.CommandLine.Option;

/** The folder of published data and questions, as docs/figures.md lays it out. */
final class Inputs {
    private static final Map<String, String> DATASETS = Map.of(
            "conferences", "data/rdf/linked/conferences",
            "dbpedia", "data/rdf/dbpedia",
            "lubm", "data/rdf/lubm/data");

    @Option(names = "--inputs", paramLabel = "DIR", description = "Holds data/rdf and cases. Default: ../shared.")
    Path folder = Path.of(System.getProperty("kith.root", "."), "..", "shared");

    Path path(String name) {
        Path path = folder.resolve(name).normalize();
        if (!Files.exists(path)) {
            throw new KithException(path + " is missing; docs/figures.md says what --inputs must hold");
        }
        return path;
    }

    /** The files of {@code conferences}, {@code dbpedia} or {@code lubm}, in order of name. */
    List<Path> files(String dataset) {
        String place = DATASETS.get(dataset);
        if (place == null) {
            throw new KithException(
                    "there is no data set " + dataset + "; there are " + new TreeSet<>(DATASETS.keySet()));
        }
        try (Stream<Path> files = Files.list(path(place))) {
            return files.filter(Files::isRegularFile).sorted().toList();
        } catch (IOException e) {
            throw new KithException("cannot list " + place + ": " + e, e);
        }
    }

    /** The entries of {@code cases/KIND.json} that are about a data set. */
    List<JsonObject> cases(String kind, String dataset) {
        JsonArray all =
                JsonParser.parseString(text(path("cases/" + kind + ".json"))).getAsJsonArray();
        return all.asList().stream()
                .map(JsonElement::getAsJsonObject)
                .filter(entry -> entry.get("data").getAsString().equals(dataset))
                .toList();
    }

    static String text(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new KithException("cannot read " + file + ": " + e, e);
        }
    }
}
