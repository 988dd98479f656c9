package org.kith.testbed;

import java.util.List;
import java.util.Map;

/**
 * What a load read and did.
 *
 * @param triples the distinct ones in all the files
 * @param added those that were new to the knowledge base that got them, counted for each that did
 * @param knowledgeBases how many got a part
 * @param prefixes the files' namespaces
 * @param warnings what was guessed or repaired in reading
 * @param removed the triples that a replacement took out of knowledge bases, counted for each that lost one
 */
public record LoadReport(
        long triples,
        long added,
        int files,
        int knowledgeBases,
        Map<String, String> prefixes,
        List<String> warnings,
        long removed) {
    /** For a load that removed nothing. */
    public LoadReport(
            long triples,
            long added,
            int files,
            int knowledgeBases,
            Map<String, String> prefixes,
            List<String> warnings) {
        this(triples, added, files, knowledgeBases, prefixes, warnings, 0);
    }
}
