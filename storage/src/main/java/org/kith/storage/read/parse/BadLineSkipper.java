package org.kith.storage.read.parse;

import com.google.common.collect.ImmutableList;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.jena.atlas.io.PeekReader;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.lang.LangNQuads;
import org.apache.jena.riot.system.StreamRDF;
import org.jspecify.annotations.Nullable;
import org.kith.overlay.KithException;
import org.kith.storage.read.ReadAttempt;
import org.kith.storage.read.Source;

/** Reads a damaged N-Triples or N-Quads dump line by line, and leaves out the lines that are bad. */
public final class BadLineSkipper {
    private static final int SAMPLE = 100;
    private static final Pattern STATEMENT = Pattern.compile("\\s*(?:<[^>]*>|_:\\S+)\\s*<[^>]*>.*\\.\\s*");

    private BadLineSkipper() {}

    /** Whether most of the first lines are whole statements, which tells a line-based dump from Turtle. */
    public static boolean suit(Source source, List<Lang> candidates) {
        if (!candidates.contains(Lang.NQUADS)) {
            return false;
        }
        List<String> sample = source.head()
                .lines()
                .filter(line -> !line.isBlank() && !line.strip().startsWith("#"))
                .limit(SAMPLE)
                .toList();
        long statements = sample.stream().filter(STATEMENT.asMatchPredicate()).count();
        return statements > 0 && statements * 2 >= sample.size();
    }

    public static void parse(Source source, TermFactory profile, ReadAttempt out) {
        try (BufferedReader text = new BufferedReader(new WatchedReader(source, Lang.NQUADS, profile, out))) {
            StreamRDF checked = new TermChecks(profile, out);
            long number = 0;
            for (String line = text.readLine(); line != null; line = text.readLine()) {
                profile.complaints().linesBefore(number++);
                parse(line, profile, checked);
            }
            profile.complaints().linesBefore(0);
        } catch (IOException | SyntaxFault e) {
            throw new KithException(source.name() + ": " + e.getMessage(), e);
        }
    }

    private static void parse(String line, TermFactory profile, StreamRDF out) {
        try {
            Tokens tokens = new Tokens(PeekReader.readString(line), profile.complaints());
            ImmutableList.copyOf(new LangNQuads(tokens, profile, out)).forEach(out::quad);
        } catch (StackOverflowError e) {
            skip("the data is nested too deeply", profile);
        } catch (RuntimeException e) {
            RuntimeException cause = Parsers.fault(e, profile);
            if (!(cause instanceof SyntaxFault)) {
                throw cause;
            }
            skip(cause.getMessage(), profile);
        }
    }

    private static void skip(@Nullable String cause, TermFactory profile) {
        profile.complaints().warn("skipped", new SyntaxFault("skipped this line: " + cause, 1, 0));
    }
}
