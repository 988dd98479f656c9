package org.kith.shell.command.query;

import com.google.common.collect.Lists;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.jena.graph.Node;
import org.apache.jena.graph.NodeFactory;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.out.NodeFmtLib;
import org.apache.jena.riot.out.NodeToLabel;
import org.kith.shell.format.Prefixes;
import org.kith.shell.output.Json;
import org.kith.shell.output.Page;
import org.kith.shell.output.Text;
import org.kith.shell.output.UsageException;
import org.kith.storage.association.EntityPath;

/** Parses the terms of one path search, and formats its terms and paths. */
final class PathNotation {
    private final Prefixes prefixes;
    private final Map<Node, String> written = new HashMap<>();

    /** Short labels for blank nodes, numbered within this answer. */
    private final NodeToLabel blankLabels = NodeToLabel.createScopeByDocument();

    PathNotation(Prefixes prefixes) {
        this.prefixes = prefixes;
    }

    /** An IRI or, as a literal, a label: a word with no colon, or with a space. */
    Node read(String word) {
        if (word.isBlank()) {
            throw new UsageException("an empty word names nothing; give an IRI or a label");
        }
        boolean label = !word.startsWith("<") && (!word.contains(":") || word.contains(" "));
        return label ? NodeFactory.createLiteralString(word) : NodeFactory.createURI(prefixes.expand(word));
    }

    List<Node> read(List<String> words) {
        return words.stream().map(this::read).toList();
    }

    String write(Node term) {
        return written.computeIfAbsent(term, unseen -> term.isURI() ? prefixes.shorten(term.getURI()) : inFull(term));
    }

    /** For JSON: an IRI in full, and any other term as in N-Triples. */
    String inFull(Node term) {
        return term.isURI() ? term.getURI() : term.isBlank() ? blankLabels.get(null, term) : NodeFmtLib.strNT(term);
    }

    /** On one line if it fits, and else with a line for each step. */
    void print(String before, EntityPath path, Page page) {
        List<String> parts = new ArrayList<>();
        Node at = path.steps().get(0).from();
        parts.add(before + write(at));
        for (EntityPath.Step step : path.steps()) {
            String edge = "[" + write(step.edge().triple().getPredicate()) + " "
                    + String.join(",", step.edge().bases()) + "]";
            parts.add((step.from().equals(at) ? "" : "= " + write(step.from()) + " ")
                    + (step.forward() ? "-" + edge + "-> " : "<-" + edge + "- ")
                    + write(step.to()));
            at = step.to();
        }
        String line = String.join(" ", parts);
        if (line.length() <= page.width()) {
            page.line(line);
        } else {
            page.line(parts.get(0));
            parts.stream().skip(1).forEach(part -> page.line(" ".repeat(before.length() + 2) + part));
        }
    }

    JsonObject json(EntityPath path) {
        List<String> nodes = Stream.concat(
                        Stream.of(path.steps().get(0).from()),
                        path.steps().stream().map(EntityPath.Step::to))
                .map(this::inFull)
                .toList();
        JsonObject json = Json.object(
                "length", path.length(), "nodes", nodes, "edges", Lists.transform(path.steps(), this::json));
        if (path.interest() > 0) {
            json.addProperty("interest", path.interest());
        }
        return json;
    }

    private JsonObject json(EntityPath.Step step) {
        Triple triple = step.edge().triple();
        return Json.object(
                "subject",
                inFull(triple.getSubject()),
                "predicate",
                inFull(triple.getPredicate()),
                "object",
                inFull(triple.getObject()),
                "forward",
                step.forward(),
                "knowledgeBases",
                step.edge().bases());
    }

    /** The figure printed before a path: its interest score if it is ranked, or else its length. */
    static String measure(double interest, int length) {
        return (interest > 0 ? Text.decimal(interest, 3) : Integer.toString(length)) + "  ";
    }
}
